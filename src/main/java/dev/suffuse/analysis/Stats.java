package dev.suffuse.analysis;

import dev.suffuse.Internal;
import dev.suffuse.format.Bits;
import dev.suffuse.format.IndexReader;
import dev.suffuse.format.StoredText;
import dev.suffuse.spark.Channels;
import dev.suffuse.spark.Cluster;
import dev.suffuse.spark.Exchange;
import dev.suffuse.spark.Message;
import dev.suffuse.spark.Outbox;
import dev.suffuse.spark.Steps;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Computes the figures of a corpus.
 *
 * <pre>{@code
 * StatsResult stats = Stats.on(spark).index("corpus.idx").run();
 * }</pre>
 */
public final class Stats extends IndexJob<Stats> {
  /** The task of block b gets the {@link Coverage} level of each position, and slice b's tally. */
  private static final int LEVELS = 0;

  private static final int TALLY = 1;
  private static final int KINDS = 2;

  private record Part(LcpTally slice, Coverage block, BigInteger substrings)
      implements Serializable {}

  private Stats(Cluster cluster) {
    super(cluster);
  }

  /** A job that runs on a context, and leaves it running. */
  public static Stats on(JavaSparkContext spark) {
    return on(Cluster.of(spark));
  }

  /** A job that starts no Spark until it needs one. */
  @Internal
  public static Stats on(Cluster cluster) {
    return new Stats(cluster);
  }

  /** Reads both arrays once, and shuffles 4 bytes for each suffix. */
  public StatsResult run() {
    return execute(
        openIndex(),
        (engine, grid) -> {
          announce("figures");
          Channels blocks = new Channels(grid.parts(), KINDS);
          List<Part> parts =
              Exchange.send(
                      "LCP values", grid.parts(), blocks, (slice, out) -> scan(grid, slice, out))
                  .receive(engine, "repeated text", (block, in) -> gather(grid, block, in));
          return total(grid, parts);
        });
  }

  private static Steps scan(Grid grid, int slice, Outbox out) {
    LcpTally tally = new LcpTally();
    Batches ranks = Batches.of(grid, slice);
    return ranks
        .steps(
            () -> {
              tally.add(ranks.first(), ranks.lcps(), ranks.count());
              sendLevels(grid, ranks.positions(), ranks.lcps(), ranks.count(), out);
            })
        .andThen(() -> out.sendObject(slice * KINDS + TALLY, tally));
  }

  /** The longest repeat that starts at a suffix is the one it shares with a neighbour. */
  private static void sendLevels(Grid grid, long[] positions, long[] lcps, int count, Outbox out) {
    for (int i = 0; i < count; i++) {
      long level = Bits.width(lcps[i] | lcps[i + 1]);
      out.to(grid.partOf(positions[i]) * KINDS + LEVELS, Integer.BYTES)
          .putFixed(level << MAX_BLOCK_BITS | grid.inPart(positions[i]), Integer.BYTES);
    }
  }

  private static void readLevels(Message message, byte[] levels) {
    while (message.hasRemaining()) {
      long record = message.getFixed(Integer.BYTES);
      levels[(int) record & ((1 << MAX_BLOCK_BITS) - 1)] = (byte) (record >>> MAX_BLOCK_BITS);
    }
  }

  private static Part gather(Grid grid, int number, Iterable<Message> in) {
    Range block = grid.part(number);
    byte[] levels = new byte[block.size()];
    LcpTally tally = new LcpTally();
    for (Message message : in) {
      if (message.channel() % KINDS == TALLY) {
        tally = message.object(LcpTally.class);
      } else {
        readLevels(message, levels);
      }
    }
    return new Part(
        tally, Coverage.of(block.from(), levels), substrings(grid.reader().text(), block));
  }

  /** The substrings, equal ones too, of the documents that end in a block. */
  private static BigInteger substrings(StoredText text, Range block) {
    BigInteger sum = BigInteger.ZERO;
    BitSet last = text.lastSymbols(block.from(), block.size());
    long start = last.isEmpty() ? 0 : text.start(text.documentAt(block.from()));
    for (int at = last.nextSetBit(0); at >= 0; at = last.nextSetBit(at + 1)) {
      long end = block.from() + at + 1;
      sum = sum.add(WideSums.substrings(end - start));
      start = end;
    }
    return sum;
  }

  private static StatsResult total(Grid grid, List<Part> parts) {
    LcpTally all = new LcpTally();
    parts.forEach(part -> all.add(part.slice()));
    BigInteger substrings =
        parts.stream().map(Part::substrings).reduce(BigInteger.ZERO, BigInteger::add);
    Repeat longest = new Repeat(0, 0, List.of());
    if (all.greatest() > 0) {
      long[] least = parts.stream().mapToLong(part -> part.slice().least()).toArray();
      try (IndexReader reader = grid.index().open()) {
        Range ranks = new Minima(grid, least, reader).sharing(all.rankOfGreatest(), all.greatest());
        longest = Places.repeat(reader, all.greatest(), ranks, Places.DEFAULT);
      }
    }
    return new StatsResult(
        grid.documents(),
        grid.symbols(),
        substrings.subtract(all.sum()),
        all.sum().doubleValue() / Math.max(1, grid.symbols()),
        longest,
        all.histogram(),
        Coverage.shares(parts.stream().map(Part::block).toList(), grid.symbols()));
  }
}
