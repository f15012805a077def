package dev.suffuse.analysis;

import dev.suffuse.Internal;
import dev.suffuse.format.Json;
import java.io.Serializable;

/** How much of its input an {@link OverlapFinder} found in the corpus. */
public final class OverlapResult extends Result implements Serializable {
  static final OverlapResult NOTHING = new OverlapResult(0, 0, 0, 0, 0);

  private final long documents;
  private final long contaminatedDocuments;
  private final long symbols;
  private final long coveredSymbols;
  private final long skippedRecords;

  OverlapResult(
      long documents,
      long contaminatedDocuments,
      long symbols,
      long coveredSymbols,
      long skippedRecords) {
    this.documents = documents;
    this.contaminatedDocuments = contaminatedDocuments;
    this.symbols = symbols;
    this.coveredSymbols = coveredSymbols;
    this.skippedRecords = skippedRecords;
  }

  /** The documents of the input. */
  public long documents() {
    return documents;
  }

  /** The documents with at least one window that the corpus holds. */
  public long contaminatedDocuments() {
    return contaminatedDocuments;
  }

  /** The symbols of the input. */
  public long symbols() {
    return symbols;
  }

  /** The symbols inside windows that the corpus holds. */
  public long coveredSymbols() {
    return coveredSymbols;
  }

  /** The bad records and files that were passed over, if that was asked for. */
  public long skippedRecords() {
    return skippedRecords;
  }

  /** The share of the documents that are contaminated, from 0 to 1. */
  public double contaminatedShare() {
    return (double) contaminatedDocuments / Math.max(1, documents);
  }

  /** The share of the symbols that are covered, from 0 to 1. */
  public double coveredShare() {
    return (double) coveredSymbols / Math.max(1, symbols);
  }

  OverlapResult plus(OverlapResult other) {
    return new OverlapResult(
        documents + other.documents,
        contaminatedDocuments + other.contaminatedDocuments,
        symbols + other.symbols,
        coveredSymbols + other.coveredSymbols,
        skippedRecords + other.skippedRecords);
  }

  @Internal
  @Override
  public Json toJson() {
    return new Json()
        .put("documents", documents)
        .put("contaminatedDocuments", contaminatedDocuments)
        .put("contaminatedShare", contaminatedShare())
        .put("symbols", symbols)
        .put("coveredSymbols", coveredSymbols)
        .put("coveredShare", coveredShare())
        .put("skippedRecords", skippedRecords);
  }
}
