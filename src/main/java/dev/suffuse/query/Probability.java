package dev.suffuse.query;

import dev.suffuse.Internal;

/**
 * How often a context goes on in a given way.
 *
 * @param contextLength how many of the context's last symbols were used
 * @param occurrences how often those occur; for none, the number of symbols in the corpus
 * @param count how many of the occurrences the continuation follows
 */
public record Probability(int contextLength, long occurrences, long count) {
  /** A later release may add components, so only Suffuse makes one. */
  @Internal
  public Probability {}

  /** The share of the occurrences that go on so, or NaN if the context does not occur. */
  public double value() {
    return (double) count / occurrences;
  }
}
