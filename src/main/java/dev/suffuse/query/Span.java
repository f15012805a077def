package dev.suffuse.query;

import dev.suffuse.Internal;
import dev.suffuse.format.Json;

/**
 * A part of a text that the corpus holds, and would not hold with one more symbol at either end.
 *
 * @param start its offset in the text
 * @param end the offset after it
 * @param count how often it occurs in the corpus
 * @param source one of those occurrences
 */
public record Span(long start, long end, long count, Match source) {
  /** A later release may add components, so only Suffuse makes one. */
  @Internal
  public Span {}

  /** The number of symbols. */
  public long length() {
    return end - start;
  }

  /** The fields that commands print. */
  @Internal
  public Json toJson() {
    return new Json()
        .put("start", start)
        .put("end", end)
        .put("length", length())
        .put("count", count)
        .put("doc", source.document())
        .put("id", source.id())
        .put("offset", source.offset());
  }
}
