package dev.suffuse.query;

import dev.suffuse.format.IndexReader;
import dev.suffuse.format.ShardReader;
import dev.suffuse.format.SuffixKey;
import dev.suffuse.format.Symbols;
import org.jspecify.annotations.Nullable;

/**
 * One binary search of the suffix array. It probes the ranks that have keys first: those of the
 * manifest, then of a shard's directory, then of a section. So it reads text only in its last
 * steps.
 */
final class Search {
  private final IndexReader reader;
  private final Symbols pattern;
  private final boolean mindEnds;
  private @Nullable ShardReader shard;
  private long shardStart;
  private long shardEnd;

  private Search(IndexReader reader, Symbols pattern, boolean mindEnds) {
    this.reader = reader;
    this.pattern = pattern;
    this.mindEnds = mindEnds;
  }

  /** The ranks whose suffixes start with a pattern. They must lie in the given range. */
  static RankRange find(IndexReader reader, Symbols pattern, long from, long to) {
    // A search that ignores document ends can only mistake a suffix before the range for a later
    // one. So it is right if the first rank it found is, and one look at an end tells.
    RankRange range = new Search(reader, pattern, false).between(from - 1, to);
    Search careful = new Search(reader, pattern, true);
    return range.from() == to || careful.compare(range.from()) >= 0
        ? range
        : careful.between(range.from(), to);
  }

  private RankRange between(long after, long before) {
    long low = after;
    long high = before;
    while (high - low > 1) {
      long middle = pivot(low, high);
      int order = compare(middle);
      if (order == 0) {
        return new RankRange(firstAtLeast(0, low, middle), firstAtLeast(1, middle, high));
      } else if (order < 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return new RankRange(high, high);
  }

  private long firstAtLeast(int order, long after, long before) {
    long low = after;
    long high = before;
    while (high - low > 1) {
      long middle = pivot(low, high);
      if (compare(middle) < order) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private long pivot(long after, long before) {
    if (after < shardStart || before > shardEnd) {
      int first = after < 0 ? 0 : reader.shardOf(after) + 1;
      int last = reader.shardOf(before - 1);
      if (first <= last) {
        return reader.firstRank((first + last) >>> 1);
      }
    }
    return enter(after).pivot(after - shardStart, before - shardStart) + shardStart;
  }

  private ShardReader enter(long rank) {
    if (shard == null || rank < shardStart || rank >= shardEnd) {
      int number = reader.shardOf(rank);
      shard = reader.shard(number);
      shardStart = reader.firstRank(number);
      shardEnd = shardStart + shard.size();
    }
    return shard;
  }

  private int compare(long rank) {
    if (rank <= shardStart || rank >= shardEnd) {
      int number = reader.shardOf(rank);
      if (rank == reader.firstRank(number)) {
        int order = reader.compareFirstKey(number, pattern);
        return order != SuffixKey.UNDECIDED ? order : compareText(rank);
      }
    }
    int order = enter(rank).compareKey(rank - shardStart, pattern);
    return order != SuffixKey.UNDECIDED ? order : compareText(rank);
  }

  private int compareText(long rank) {
    long position = enter(rank).position(rank - shardStart);
    return mindEnds
        ? reader.text().compare(position, pattern)
        : reader.text().compareAcrossEnds(position, pattern);
  }
}
