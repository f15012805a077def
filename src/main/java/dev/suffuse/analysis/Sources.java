package dev.suffuse.analysis;

/**
 * What induced a position, as one number: the second half of its key in {@link IndexVerifier}'s
 * proof. For the end of a document it is that position itself, and ranks come after all of those.
 */
final class Sources {
  private Sources() {}

  static long ofRank(Grid grid, long rank) {
    return grid.symbols() + rank;
  }

  /** The rank of a source, which is negative for the end of a document. */
  static long rank(Grid grid, long source) {
    return source - grid.symbols();
  }
}
