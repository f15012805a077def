package dev.suffuse.analysis;

import dev.suffuse.Internal;
import dev.suffuse.format.Json;
import java.io.Serializable;

/**
 * How much of its input an {@link OverlapFinder} found in the corpus.
 *
 * @param documents the documents of the input
 * @param contaminatedDocuments those with at least one window that the corpus holds
 * @param symbols the symbols of the input
 * @param coveredSymbols those inside such windows
 * @param skippedRecords the bad records and files that were passed over, if that was asked for
 */
public record OverlapResult(
    long documents,
    long contaminatedDocuments,
    long symbols,
    long coveredSymbols,
    long skippedRecords)
    implements Serializable {
  static final OverlapResult NOTHING = new OverlapResult(0, 0, 0, 0, 0);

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

  /** The summary that the command prints and {@code _SUCCESS} holds. */
  @Internal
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
