package dev.suffuse.query;

import dev.suffuse.Internal;
import java.util.List;

/**
 * What follows a context in the corpus. The counts and the document ends add up to the occurrences.
 *
 * @param contextLength how many of the context's last symbols were used
 * @param occurrences how often those occur; for none, the number of symbols in the corpus
 * @param documentEnds how many of the occurrences end their document
 * @param symbols each symbol that follows, the most frequent first and ties in symbol order
 */
public record Distribution(
    int contextLength, long occurrences, long documentEnds, List<Entry> symbols) {
  /** An unsigned symbol, and how often it follows the context. */
  public record Entry(int symbol, long count) {}

  /** A later release may add components, so only Suffuse makes one. */
  @Internal
  public Distribution {
    symbols = List.copyOf(symbols);
  }
}
