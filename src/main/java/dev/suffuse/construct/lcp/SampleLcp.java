package dev.suffuse.construct.lcp;

import dev.suffuse.Internal;
import dev.suffuse.construct.work.Column;
import dev.suffuse.construct.work.RangePartitioning;
import dev.suffuse.construct.work.Scratch;
import dev.suffuse.spark.Message;
import dev.suffuse.spark.Outbox;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Stores how many symbols each sample shares with the one before it in rank order, in blocks of
 * ranks. The LCP of any two samples is the least of the values between them. A value is {@link
 * #UNKNOWN} while the two samples are tied.
 *
 * @param values each value plus 1, or 0 if it is unknown
 * @param minima the smallest value of each block
 */
@Internal
public record SampleLcp(RangePartitioning blocks, Column values, long[] minima)
    implements Serializable {
  public static final long UNKNOWN = Long.MAX_VALUE;

  /** One block as a task wrote it. */
  @Internal
  public record Block(Column.Piece piece, long minimum) implements Serializable {}

  public static SampleLcp of(RangePartitioning blocks, List<Block> written) {
    return new SampleLcp(
        blocks,
        Column.of(written, Block::piece),
        written.stream().mapToLong(Block::minimum).toArray());
  }

  public static SampleLcp unknown(RangePartitioning blocks) {
    return of(
        blocks,
        IntStream.range(0, blocks.parts())
            .mapToObj(b -> new Block(Column.Piece.zeros(blocks.end(b) - blocks.start(b)), UNKNOWN))
            .toList());
  }

  /** How an LCP is stored in a column, where a block of zeros needs no file. */
  public static long toStored(long lcp) {
    return (lcp + 1) & UNKNOWN;
  }

  public static long fromStored(long stored) {
    return (stored - 1) & UNKNOWN;
  }

  /** Turns the first values of an array from their stored form into LCPs. */
  public static void fromStored(long[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = fromStored(values[i]);
    }
  }

  /** The LCPs of a range of ranks. */
  public long[] read(Scratch scratch, long from, long to) {
    long[] lcps = scratch.reader().read(values, from, to);
    fromStored(lcps, lcps.length);
    return lcps;
  }

  /** The least LCP in a range of ranks. */
  public long least(Scratch scratch, long from, long to) {
    long[] lcps = read(scratch, from, to);
    return LcpMinima.least(lcps, 0, lcps.length);
  }

  private long[] load(Scratch scratch, int block) {
    return read(scratch, blocks.start(block), blocks.end(block));
  }

  /** Answers the questions for a block, each to channel {@code slice * perSlice} of its target. */
  public LcpAnswers answers(
      Scratch scratch, int block, RangePartitioning targets, Outbox out, int perSlice) {
    return new LcpAnswers(() -> load(scratch, block), targets, out, perSlice);
  }

  /** Writes a block anew if any answers came for it. */
  public Block update(Scratch scratch, int block, Iterable<Message> in) {
    long[] lcps = null;
    for (Message answers : in) {
      lcps = lcps == null ? load(scratch, block) : lcps;
      LcpAnswers.apply(answers, lcps);
    }
    if (lcps == null) {
      return new Block(values.pieces().get(block), minima[block]);
    }
    long minimum = UNKNOWN;
    for (int i = 0; i < lcps.length; i++) {
      minimum = LcpMinima.min(minimum, lcps[i]);
      lcps[i] = toStored(lcps[i]);
    }
    return new Block(scratch.write("lcp", block, lcps), minimum);
  }
}
