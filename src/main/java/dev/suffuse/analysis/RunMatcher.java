package dev.suffuse.analysis;

import dev.suffuse.format.StoredIndex;
import dev.suffuse.spark.Message;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lays each induced run over a block of ranks, from where its first position is stored. */
final class RunMatcher {
  private final VerifyBlocks blocks;
  private final Stretches found;
  private final Witness witness;
  private final List<byte[]> messages = new ArrayList<>();

  /** For the first position of each run, the run's message and its offset there. */
  private final SlotMap heads = new SlotMap();

  private long unplaced;
  private @Nullable InducedRun run;
  private int left;

  private RunMatcher(VerifyBlocks blocks, Landmarks landmarks, Witness witness) {
    this.blocks = blocks;
    this.witness = witness;
    found = new Stretches(blocks, landmarks, witness);
  }

  static Stretches.Report match(
      StoredIndex index,
      VerifyBlocks blocks,
      Landmarks landmarks,
      int block,
      Iterable<Message> in) {
    RankChunks ranks = new RankChunks(index, blocks, block);
    RunMatcher matcher = new RunMatcher(blocks, landmarks, new Witness(ranks.reader));
    in.forEach(matcher::keep);
    while ((matcher.unplaced > 0 || matcher.left > 0) && ranks.next()) {
      matcher.compare(ranks);
    }
    if (matcher.unplaced != 0 || matcher.left > 0) {
      matcher.witness.doubt(blocks.end(block) - 1);
    }
    if (matcher.witness.doubted() >= 0) {
      matcher.doubtSources();
    }
    return matcher.found.report();
  }

  /** A run whose first position is wrong lands in the wrong place, or in none. */
  private void doubtSources() {
    for (byte[] message : messages) {
      for (int at = 0; at < message.length - Long.BYTES; ) {
        InducedRun next = new InducedRun(message, at, blocks.positionBytes());
        witness.doubt(blocks.rank(next.firstSource));
        at = next.end;
      }
    }
  }

  private void keep(Message message) {
    for (int at = 0; at < message.length(); unplaced++) {
      InducedRun next = new InducedRun(message.bytes(), at, blocks.positionBytes());
      heads.put(next.position(), ((long) messages.size() << Integer.SIZE) | at);
      at = next.end;
    }
    messages.add(message.bytes());
  }

  private void compare(RankChunks ranks) {
    for (int i = 0; i < ranks.count; i++) {
      if (run != null && left > 0) {
        long position = run.position();
        if (run.leastLcp() + 1 != ranks.lcps[i] || position != ranks.positions[i]) {
          witness.doubt(ranks.first + i);
        }
        left--;
      } else {
        long head = heads.get(ranks.positions[i]);
        if (head != SlotMap.ABSENT) {
          place(head, ranks.first + i, ranks.lcps[i]);
        }
      }
    }
  }

  private void place(long head, long rank, long lcp) {
    byte[] message = messages.get((int) (head >>> Integer.SIZE));
    InducedRun placed = new InducedRun(message, (int) head, blocks.positionBytes());
    placed.position();
    found.add(
        new Stretches.Stretch(
            rank,
            rank + placed.count,
            lcp,
            new Stretches.Edge(placed.symbol, placed.firstSource, placed.leastLcp()),
            new Stretches.Edge(placed.symbol, placed.lastSource, placed.trail)));
    run = placed;
    left = placed.count - 1;
    unplaced--;
  }
}
