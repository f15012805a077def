package dev.suffuse.analysis;

import dev.suffuse.Internal;
import dev.suffuse.format.Json;
import java.io.Serializable;

/**
 * How much a {@link Deduplicator} removed.
 *
 * @param documents the documents of the corpus
 * @param changedDocuments those that stay, but shorter
 * @param emptyDocuments those dropped because nothing was left of them, or they held nothing
 * @param overShareDocuments the others that were dropped, for being too large a share duplicate
 * @param symbols the symbols of the corpus
 * @param removedSymbols those that went, with all of each dropped document
 */
public record DedupResult(
    long documents,
    long changedDocuments,
    long emptyDocuments,
    long overShareDocuments,
    long symbols,
    long removedSymbols)
    implements Serializable {
  /** The documents that stay. */
  public long keptDocuments() {
    return documents - emptyDocuments - overShareDocuments;
  }

  /** The share of the symbols that went, from 0 to 1. */
  public double removedShare() {
    return (double) removedSymbols / Math.max(1, symbols);
  }

  DedupResult plus(DedupResult other) {
    return new DedupResult(
        documents + other.documents,
        changedDocuments + other.changedDocuments,
        emptyDocuments + other.emptyDocuments,
        overShareDocuments + other.overShareDocuments,
        symbols + other.symbols,
        removedSymbols + other.removedSymbols);
  }

  /** The summary that the command prints and {@code _SUCCESS} holds. */
  @Internal
  public Json toJson() {
    return new Json()
        .put("documents", documents)
        .put("keptDocuments", keptDocuments())
        .put("changedDocuments", changedDocuments)
        .put("emptyDocuments", emptyDocuments)
        .put("overShareDocuments", overShareDocuments)
        .put("symbols", symbols)
        .put("removedSymbols", removedSymbols)
        .put("removedShare", removedShare());
  }
}
