package dev.suffuse.construct;

import dev.suffuse.spark.Message;
import dev.suffuse.spark.MessageWriter;
import dev.suffuse.spark.Outbox;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The LCP array of the sample, in symbols of the text, cut into blocks of ranks. Between tied
 * samples it is {@link #UNKNOWN}. It answers questions in bulk: two suffixes that share {@code
 * base} symbols and then reach samples of different ranks share {@code base} plus the minimum
 * between those ranks.
 *
 * @param values each value plus 1, or 0 if it is unknown
 * @param minima the smallest value of each block
 */
record SampleLcp(Cuts blocks, Column values, long[] minima) implements Serializable {
  static final long UNKNOWN = Long.MAX_VALUE;

  private static final int TARGET = 0;
  private static final int RANGE = 1;

  /** One block as a task wrote it. */
  record Block(Column.Piece piece, long minimum) implements Serializable {}

  static SampleLcp of(Cuts blocks, List<Block> written) {
    return new SampleLcp(
        blocks,
        Column.of(written, Block::piece),
        written.stream().mapToLong(Block::minimum).toArray());
  }

  static SampleLcp unknown(Cuts blocks) {
    return of(
        blocks,
        IntStream.range(0, blocks.parts())
            .mapToObj(b -> new Block(Column.Piece.zeros(blocks.end(b) - blocks.start(b)), UNKNOWN))
            .toList());
  }

  private long[] load(Scratch scratch, int block) {
    long[] lcps = scratch.reader().read(values, blocks.start(block), blocks.end(block));
    for (int i = 0; i < lcps.length; i++) {
      lcps[i] = (lcps[i] - 1) & UNKNOWN;
    }
    return lcps;
  }

  /** Sends questions to channel {@code block * perBlock} of the tasks that hold the blocks. */
  final class Questions {
    private final Outbox out;
    private final int perBlock;
    private final RangeMinimum wholeBlocks = new RangeMinimum(minima);
    private int block = -1;
    private long start;
    private long end;

    Questions(Outbox out, int perBlock) {
      this.out = out;
      this.perBlock = perBlock;
    }

    /** Asks for the LCP at {@code target}. A range over several blocks gets an answer from each. */
    void ask(long target, long base, long lowRank, long highRank) {
      enter(lowRank + 1);
      if (highRank < end) {
        send(target, base, lowRank + 1, highRank + 1);
        return;
      }
      send(target, base, lowRank + 1, end);
      int first = block;
      enter(highRank);
      send(target, base, start, highRank + 1);
      long between = wholeBlocks.of(first + 1, block);
      if (between != UNKNOWN) {
        send(target, base + between, start, start);
      }
    }

    /** Passes on the LCP at a rank of the sample, for which no range is needed. */
    void tell(long rank, long lcp) {
      enter(rank);
      send(rank, lcp, start, start);
    }

    private void enter(long rank) {
      if (rank < start || rank >= end) {
        block = (int) (rank / blocks.partSize());
        start = block * blocks.partSize();
        end = start + blocks.partSize();
      }
    }

    private void send(long target, long base, long from, long to) {
      MessageWriter question = out.to(block * perBlock, 4 * MessageWriter.MAX_VALUE_BYTES);
      question.putDelta(TARGET, target);
      question.putVarLong(base);
      question.putDelta(RANGE, from - start);
      question.putVarLong(to - from);
    }
  }

  /**
   * Answers the questions for one block, each to channel {@code slice * perSlice} of its target.
   */
  final class Answers {
    private final Scratch scratch;
    private final int block;
    private final Cuts targets;
    private final Outbox out;
    private final int perSlice;
    private final long[] asked = new long[RangeMinimum.BATCH];
    private final long[] bases = new long[RangeMinimum.BATCH];
    private final int[] froms = new int[RangeMinimum.BATCH];
    private final int[] tos = new int[RangeMinimum.BATCH];
    private final long[] found = new long[RangeMinimum.BATCH];
    private @Nullable RangeMinimum ranges;
    private int slice;
    private long start;
    private long end;

    Answers(Scratch scratch, int block, Cuts targets, Outbox out, int perSlice) {
      this.perSlice = perSlice;
      this.scratch = scratch;
      this.block = block;
      this.targets = targets;
      this.out = out;
    }

    void answer(Message questions) {
      if (ranges == null) {
        ranges = new RangeMinimum(load(scratch, block));
      }
      while (questions.hasRemaining()) {
        int count = read(questions);
        ranges.ofAll(froms, tos, count, found);
        for (int i = 0; i < count; i++) {
          if (froms[i] == tos[i]) {
            send(asked[i], bases[i]);
          } else if (found[i] != UNKNOWN) {
            send(asked[i], bases[i] + found[i]);
          }
        }
      }
    }

    private int read(Message questions) {
      int count = 0;
      for (; count < RangeMinimum.BATCH && questions.hasRemaining(); count++) {
        asked[count] = questions.getDelta(TARGET);
        bases[count] = questions.getVarLong();
        froms[count] = (int) questions.getDelta(RANGE);
        tos[count] = froms[count] + (int) questions.getVarLong();
      }
      return count;
    }

    private void send(long target, long lcp) {
      if (target < start || target >= end) {
        slice = targets.sliceOf(target);
        start = targets.start(slice);
        end = targets.end(slice);
      }
      MessageWriter answer = out.to(slice * perSlice, 2 * MessageWriter.MAX_VALUE_BYTES);
      answer.putDelta(TARGET, target - start);
      answer.putVarLong(lcp);
    }
  }

  /** Lowers the values of a slice to the answers for it. */
  static void apply(Message answers, long[] lcps) {
    while (answers.hasRemaining()) {
      int at = (int) answers.getDelta(TARGET);
      lcps[at] = RangeMinimum.min(lcps[at], answers.getVarLong());
    }
  }

  /** Writes a block anew if any answers came for it. */
  Block update(Scratch scratch, int block, Iterable<Message> in) {
    long[] lcps = null;
    for (Message answers : in) {
      lcps = lcps == null ? load(scratch, block) : lcps;
      apply(answers, lcps);
    }
    if (lcps == null) {
      return new Block(values.pieces().get(block), minima[block]);
    }
    long minimum = UNKNOWN;
    for (int i = 0; i < lcps.length; i++) {
      minimum = RangeMinimum.min(minimum, lcps[i]);
      lcps[i] = (lcps[i] + 1) & UNKNOWN;
    }
    return new Block(scratch.write("lcp", block, lcps), minimum);
  }
}
