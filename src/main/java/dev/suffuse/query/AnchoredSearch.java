package dev.suffuse.query;

import dev.suffuse.format.StoredText;
import dev.suffuse.format.Symbols;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Finds the documents that start with a pattern, end with it, or equal it. Patterns are as in
 * {@link SuffixIndex}. Each document matches at most once, and matches come in no promised order.
 */
public final class AnchoredSearch {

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
    return count(index.symbolsOf(pattern));
  }

  /** The number of documents that match unsigned symbols, bytes or tokens. */
  public long count(int[] pattern) {
    RankRange ranks = range(pattern);
    return atStart ? starting(pattern, ranks).count() : ranks.size();
  }

  /** The matches, each read when it is taken. */
  public Stream<Match> locate(String pattern) {
    return locate(index.symbolsOf(pattern));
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

  /** The documents whose first suffix lies in the range of a pattern. */
  private LongStream starting(int[] pattern, RankRange ranks) {
    if (ranks.size() <= index.documents()) {
      StoredText text = index.reader().text();
      return new Suffixes(index)
          .positions(ranks)
          .filter(position -> text.start(text.documentAt(position)) == position)
          .map(text::documentAt);
    }
    // No end needs a test: with atEnd, the range has at most one suffix of each document.
    Symbols symbols = Symbols.of(pattern, 0, pattern.length, index.symbolBytes());
    return LongStream.range(0, index.documents()).filter(d -> startsWith(d, symbols));
  }

  private boolean startsWith(long document, Symbols pattern) {
    StoredText text = index.reader().text();
    long start = text.start(document);
    return text.start(document + 1) - start >= pattern.length()
        && text.compareAcrossEnds(start, pattern) == 0;
  }
}
