package dev.suffuse.query;

/**
 * A place in the corpus, where a match or a suffix starts.
 *
 * @param document the document's number
 * @param id the document's id
 * @param offset symbols from the start of the document
 */
public record Match(long document, String id, long offset) {}
