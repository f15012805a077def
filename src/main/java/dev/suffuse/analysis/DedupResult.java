package dev.suffuse.analysis;

import dev.suffuse.Internal;
import dev.suffuse.format.Json;
import java.io.Serializable;

/** How much a {@link Deduplicator} removed. */
public final class DedupResult extends Result implements Serializable {
  static final DedupResult NOTHING = new DedupResult(0, 0, 0, 0, 0, 0);

  private final long documents;
  private final long changedDocuments;
  private final long emptyDocuments;
  private final long overShareDocuments;
  private final long symbols;
  private final long removedSymbols;

  DedupResult(
      long documents,
      long changedDocuments,
      long emptyDocuments,
      long overShareDocuments,
      long symbols,
      long removedSymbols) {
    this.documents = documents;
    this.changedDocuments = changedDocuments;
    this.emptyDocuments = emptyDocuments;
    this.overShareDocuments = overShareDocuments;
    this.symbols = symbols;
    this.removedSymbols = removedSymbols;
  }

  /** The documents of the corpus. */
  public long documents() {
    return documents;
  }

  /** The documents that stay, but shorter. */
  public long changedDocuments() {
    return changedDocuments;
  }

  /** The documents dropped because nothing was left of them, or they held nothing. */
  public long emptyDocuments() {
    return emptyDocuments;
  }

  /** The other documents that were dropped, for being too large a share duplicate. */
  public long overShareDocuments() {
    return overShareDocuments;
  }

  /** The symbols of the corpus. */
  public long symbols() {
    return symbols;
  }

  /** The symbols that went, with all of each dropped document. */
  public long removedSymbols() {
    return removedSymbols;
  }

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

  @Internal
  @Override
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
