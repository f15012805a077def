package dev.suffuse.query;

import dev.suffuse.format.IndexReader;
import dev.suffuse.format.StoredText;
import java.util.Arrays;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;

/** Questions about the suffixes at given ranks of an index, whichever shards they lie in. */
final class Suffixes {
  /** What {@link #symbol} gives past a suffix's end, which sorts before every symbol. */
  static final long END = -1;

  private static final int BATCH = 1 << 10;
  private static final int MOST_LCPS = 256;
  private static final int LONGEST_PIECE = 1 << 14;

  private final SuffixIndex index;

  Suffixes(SuffixIndex index) {
    this.index = index;
  }

  /** Where the suffixes of a range start, read a batch at a time. */
  LongStream positions(RankRange ranks) {
    return LongStream.iterate(ranks.from(), rank -> rank < ranks.to(), rank -> rank + BATCH)
        .flatMap(
            rank -> {
              long[] batch = new long[(int) Math.min(BATCH, ranks.to() - rank)];
              index.reader().readPositions(rank, batch, 0, batch.length);
              return Arrays.stream(batch);
            });
  }

  long length(long rank) {
    IndexReader reader = index.reader();
    long position = reader.position(rank);
    return reader.text().suffixEnd(position) - position;
  }

  /** The unsigned symbol at an offset into a suffix. */
  long symbol(long rank, long offset) {
    IndexReader reader = index.reader();
    long position = reader.position(rank);
    return position + offset < reader.text().suffixEnd(position)
        ? Integer.toUnsignedLong(reader.text().symbolAt(position + offset))
        : END;
  }

  /** How many suffixes of a range that share {@code length} symbols end there. They come first. */
  long endingAt(long length, long from, long to) {
    return countWhile(to - from, i -> length(from + i) == length);
  }

  /** The length of the prefix that the ranks [first, last] share, known to lie in [least, most]. */
  long commonPrefix(long first, long last, long least, long most) {
    IndexReader reader = index.reader();
    if (first < last && last - first <= MOST_LCPS) {
      long[] lcps = new long[(int) (last - first)];
      reader.readLcps(first + 1, lcps, 0, lcps.length);
      return Math.min(most, Arrays.stream(lcps).min().orElseThrow());
    }
    long limit = Math.min(most, Math.min(length(first), length(last)));
    if (first == last) {
      return limit;
    }
    long a = reader.position(first);
    long b = reader.position(last);
    long common = least;
    for (int piece = 16; common < limit; piece = Math.min(2 * piece, LONGEST_PIECE)) {
      int count = (int) Math.min(piece, limit - common);
      int mismatch = Arrays.mismatch(read(a + common, count), read(b + common, count));
      if (mismatch >= 0) {
        return common + mismatch / index.symbolBytes();
      }
      common += count;
    }
    return limit;
  }

  private byte[] read(long position, int count) {
    StoredText text = index.reader().text();
    byte[] stored = new byte[count * text.symbolBytes()];
    text.read(position, stored, 0, count);
    return stored;
  }

  /** Counts the values from 0 that pass a test which then fails for good, in O(log count) tests. */
  static long countWhile(long limit, LongPredicate test) {
    long passed = 0;
    long failed = limit;
    for (long step = 1; passed < failed; step = Math.min(2 * step, limit)) {
      long probe = passed + Math.min(step - 1, (failed - passed) / 2);
      if (test.test(probe)) {
        passed = probe + 1;
      } else {
        failed = probe;
      }
    }
    return passed;
  }
}
