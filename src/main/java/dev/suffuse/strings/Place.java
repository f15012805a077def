package dev.suffuse.strings;

/**
 * Where a string starts.
 *
 * @param document the document's number, from 0
 * @param offset the number of symbols before it in that document
 */
public record Place(long document, long offset) {}
