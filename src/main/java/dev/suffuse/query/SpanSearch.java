package dev.suffuse.query;

import dev.suffuse.BadInputException;
import dev.suffuse.Internal;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Finds the parts of a text that a corpus holds. A text is given as a pattern is in {@link
 * SuffixIndex}, and offsets count its symbols after normalization. Thread-safe.
 */
public final class SpanSearch {
  private final IndexGroup group;

  private SpanSearch(IndexGroup group) {
    this.group = group;
  }

  /** A search of one or more open indexes. */
  public static SpanSearch of(SuffixIndex... indexes) {
    return of(IndexGroup.of(indexes));
  }

  /** A search of a group. */
  public static SpanSearch of(IndexGroup group) {
    return new SpanSearch(group);
  }

  /** As {@link #spans(int[], long)}, with offsets in bytes of UTF-8. */
  public Stream<Span> spans(String text, long minLength) {
    return spans(group.encode(text), minLength);
  }

  /**
   * The maximal spans of at least {@code minLength} symbols, in order, each found when it is taken.
   * They may overlap. A span of k symbols costs O(log k) searches for slices up to twice as long,
   * and text that is unlike the corpus about two searches for each {@code minLength} symbols.
   */
  public Stream<Span> spans(int[] text, long minLength) {
    return spans(QueryText.of(text.clone()), minLength);
  }

  /** As {@link #spans(int[], long)}, for a text of any size. */
  @Internal
  public Stream<Span> spans(QueryText text, long minLength) {
    if (minLength < 1) {
      throw new BadInputException("The least length must be at least 1, not " + minLength + ".");
    }
    SpanScan scan = new SpanScan(group, text, () -> minLength);
    return Stream.iterate(scan.next(), Objects::nonNull, span -> scan.next());
  }

  /** As {@link #longest(int[])}, with offsets in bytes of UTF-8. */
  public Optional<Span> longest(String text) {
    return longest(group.encode(text));
  }

  /** The first of the longest spans. It costs what {@link #spans} does for the best one so far. */
  public Optional<Span> longest(int[] text) {
    return scan(QueryText.of(text), Long.MAX_VALUE, span -> {});
  }

  /** Hands over the spans of a least length, and gives the longest span however short it is. */
  @Internal
  public Optional<Span> scan(QueryText text, long minLength, Consumer<Span> spans) {
    long[] record = {0};
    SpanScan scan = new SpanScan(group, text, () -> Math.min(minLength, record[0] + 1));
    Span longest = null;
    for (Span span; (span = scan.next()) != null; ) {
      if (span.length() > record[0]) {
        longest = span;
        record[0] = span.length();
      }
      if (span.length() >= minLength) {
        spans.accept(span);
      }
    }
    return Optional.ofNullable(longest);
  }
}
