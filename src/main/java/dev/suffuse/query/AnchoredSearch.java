package dev.suffuse.query;

import dev.suffuse.format.IndexReader;
import dev.suffuse.format.StoredText;
import dev.suffuse.format.Symbols;
import dev.suffuse.strings.Text;
import java.util.Arrays;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Finds the documents that start with a pattern, end with it, or equal it. Patterns are as in
 * {@link SuffixIndex}. Each document matches at most once, and matches come in no promised order.
 */
public final class AnchoredSearch {
  private static final int BATCH = 1024;

  private final SuffixIndex index;
  private final boolean atStart;
  private final boolean atEnd;

  private AnchoredSearch(SuffixIndex index, boolean atStart, boolean atEnd) {
    this.index = index;
    this.atStart = atStart;
    this.atEnd = atEnd;
  }

  /**
   * Matches at a document's start. A query costs O(m log n), and then tests either each occurrence
   * of the pattern or each document, whichever are fewer.
   */
  public static AnchoredSearch atStart(SuffixIndex index) {
    return new AnchoredSearch(index, true, false);
  }

  /** Matches at a document's end. A count costs O(m log n). */
  public static AnchoredSearch atEnd(SuffixIndex index) {
    return new AnchoredSearch(index, false, true);
  }

  /** Matches of a whole document. A query costs O(m log n), and then tests each match at an end. */
  public static AnchoredSearch wholeDocument(SuffixIndex index) {
    return new AnchoredSearch(index, true, true);
  }

  /** The number of documents that match. */
  public long count(String pattern) {
    return count(Text.of(index.encode(pattern)).toInts());
  }

  /** The number of documents that match unsigned symbols, bytes or tokens. */
  public long count(int[] pattern) {
    RankRange ranks = range(pattern);
    return atStart ? starting(pattern, ranks).count() : ranks.size();
  }

  /** The matches, each read when it is taken. */
  public Stream<Match> locate(String pattern) {
    return locate(Text.of(index.encode(pattern)).toInts());
  }

  /** The matches of unsigned symbols, bytes or tokens, each read when it is taken. */
  public Stream<Match> locate(int[] pattern) {
    RankRange ranks = range(pattern);
    return atStart
        ? starting(pattern, ranks).mapToObj(d -> new Match(d, index.reader().text().id(d), 0))
        : index.locate(ranks);
  }

  private RankRange range(int[] pattern) {
    RankRange all = index.range(pattern);
    if (!atEnd) {
      return all;
    }
    long ending = new Suffixes(index).endingAt(pattern.length, all.from(), all.to());
    return new RankRange(all.from(), all.from() + ending);
  }

  /** The documents that are among the suffixes of a range. */
  private LongStream starting(int[] pattern, RankRange ranks) {
    if (ranks.size() <= index.documents()) {
      return LongStream.iterate(ranks.from(), rank -> rank < ranks.to(), rank -> rank + BATCH)
          .flatMap(rank -> startingIn(rank, (int) Math.min(BATCH, ranks.to() - rank)));
    }
    // Only a search from the start gets here: no more suffixes equal a pattern than there are ends.
    Symbols symbols = Symbols.of(pattern, 0, pattern.length, index.symbolBytes());
    return LongStream.range(0, index.documents()).filter(d -> startsWith(d, symbols));
  }

  private LongStream startingIn(long rank, int count) {
    IndexReader reader = index.reader();
    StoredText text = reader.text();
    long[] positions = new long[count];
    reader.readPositions(rank, positions, 0, count);
    return Arrays.stream(positions)
        .filter(position -> text.start(text.documentAt(position)) == position)
        .map(text::documentAt);
  }

  private boolean startsWith(long document, Symbols pattern) {
    StoredText text = index.reader().text();
    long start = text.start(document);
    return text.start(document + 1) - start >= pattern.length()
        && text.compareAcrossEnds(start, pattern) == 0;
  }
}
