package dev.suffuse.query;

/**
 * The ranks from {@code from} up to but not including {@code to}. For a pattern that does not
 * occur, both are the rank it would have.
 */
public record RankRange(long from, long to) {
  /** The number of ranks. */
  public long size() {
    return to - from;
  }

  /** Whether there is no rank. */
  public boolean isEmpty() {
    return from == to;
  }
}
