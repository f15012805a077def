package dev.suffuse.query;

import dev.suffuse.format.IndexReader;
import dev.suffuse.format.ShardReader;
import dev.suffuse.format.SuffixKey;
import dev.suffuse.format.Symbols;

/**
 * One binary search of the suffix array. It probes the ranks that have keys first: those of the
 * manifest, then of a shard's directory, then of a section. So it reads text only in its last
 * steps.
 */
final class Search {
  private final IndexReader reader;
  private final Symbols pattern;

  /** What a suffix that starts with the pattern counts as: -1 below the bound sought, 1 above. */
  private int matchOrder;

  private boolean mindEnds;

  // The bound sought lies after `low`, and not after `high`.
  private long low;
  private long high;

  // What the search for the first match has learnt about the end of the matches.
  private long lastMatch;
  private long firstAfter;

  private Search(IndexReader reader, Symbols pattern) {
    this.reader = reader;
    this.pattern = pattern;
  }

  /** The ranks whose suffixes start with a pattern. They must lie in the given range. */
  static RankRange find(IndexReader reader, Symbols pattern, long from, long to) {
    // A search that ignores document ends can only mistake a suffix before the range for a later
    // one. So it is right if the first rank it found is, and one look at an end tells.
    Search search = new Search(reader, pattern);
    RankRange range = search.between(from - 1, to);
    search.mindEnds = true;
    return range.from() == to || search.compareText(reader.position(range.from())) >= 0
        ? range
        : search.between(range.from(), to);
  }

  private RankRange between(long after, long before) {
    lastMatch = -1;
    firstAfter = before;
    long first = bound(1, after, before);
    boolean found = lastMatch >= first && lastMatch < firstAfter;
    return new RankRange(first, found ? bound(-1, lastMatch, firstAfter) : first);
  }

  private long bound(int matchesCountAs, long after, long before) {
    matchOrder = matchesCountAs;
    low = after;
    high = before;
    if (high - low > 1) {
      narrowToShard();
    }
    if (high - low > 1) {
      int number = reader.shardOf(low);
      narrowInShard(reader.shard(number), reader.firstRank(number));
    }
    return high;
  }

  private void narrowToShard() {
    int first = low < 0 ? 0 : reader.shardOf(low) + 1;
    int last = reader.shardOf(high - 1);
    while (first <= last) {
      int middle = (first + last) >>> 1;
      int order = reader.compareFirstKey(middle, pattern);
      long rank = reader.firstRank(middle);
      if (probed(rank, order != SuffixKey.UNDECIDED ? order : compareText(reader.position(rank)))) {
        first = middle + 1;
      } else {
        last = middle - 1;
      }
    }
  }

  private void narrowInShard(ShardReader shard, long start) {
    int shift = shard.sectionShift();
    for (long rank; (rank = pivot(start, shift)) > 0; ) {
      int order = shard.compareFirstKey(rank, pattern);
      probed(
          start + rank, order != SuffixKey.UNDECIDED ? order : compareText(shard.position(rank)));
    }
    narrowInSection(shard.section(low - start), start + ((low - start) >> shift << shift));
  }

  private void narrowInSection(ShardReader.Section section, long start) {
    section.prefetchKeys((int) (low - start), (int) (high - start));
    for (int rank; (rank = (int) pivot(start, section.keyShift())) > 0; ) {
      int order = section.compareKey(rank, pattern);
      probed(
          start + rank, order != SuffixKey.UNDECIDED ? order : compareText(section.position(rank)));
    }
    section.prefetchPositions((int) (low - start), (int) (high - start));
    for (int rank; (rank = (int) pivot(start, 0)) > 0; ) {
      probed(start + rank, compareText(section.position(rank)));
    }
  }

  /**
   * The middle multiple of 2^shift between the ends, counted from a start, or 0 if there is none.
   */
  private long pivot(long start, int shift) {
    long first = ((low - start) >> shift) + 1;
    long last = (high - 1 - start) >> shift;
    return first <= last ? ((first + last) >>> 1) << shift : 0;
  }

  /** Moves an end of the search to a rank that was probed, and says whether it was the low one. */
  private boolean probed(long rank, int order) {
    if (order == 0) {
      lastMatch = Math.max(lastMatch, rank);
    } else if (order > 0) {
      firstAfter = rank;
    }
    boolean below = (order == 0 ? matchOrder : order) < 0;
    if (below) {
      low = rank;
    } else {
      high = rank;
    }
    return below;
  }

  private int compareText(long position) {
    return mindEnds
        ? reader.text().compare(position, pattern)
        : reader.text().compareAcrossEnds(position, pattern);
  }
}
