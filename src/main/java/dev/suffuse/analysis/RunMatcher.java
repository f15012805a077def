package dev.suffuse.analysis;

import dev.suffuse.spark.Message;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compares each induced run with a slice, from the rank where its first position is stored. */
final class RunMatcher {
  private final Grid grid;
  private final Stretches found;
  private final Witness witness;
  private final List<byte[]> messages = new ArrayList<>();

  /** For the first position of each run, the run's message and its offset there. */
  private final SlotMap heads = new SlotMap();

  private long unplaced;
  private @Nullable InducedRun run;
  private int left;

  private RunMatcher(Grid grid, Landmarks landmarks, Witness witness) {
    this.grid = grid;
    this.witness = witness;
    found = new Stretches(grid, landmarks, witness);
  }

  static Stretches.Report match(Grid grid, Landmarks landmarks, int slice, Iterable<Message> in) {
    Batches ranks = Batches.of(grid, slice);
    RunMatcher matcher = new RunMatcher(grid, landmarks, new Witness(grid.index(), ranks.reader()));
    in.forEach(matcher::keep);
    while ((matcher.unplaced > 0 || matcher.left > 0) && ranks.next()) {
      matcher.compare(ranks);
    }
    if (matcher.unplaced != 0 || matcher.left > 0) {
      matcher.witness.doubt(grid.part(slice).to() - 1);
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
        InducedRun next = new InducedRun(message, at, grid.positionBytes());
        witness.doubt(Sources.rank(grid, next.firstSource));
        at = next.end;
      }
    }
  }

  private void keep(Message message) {
    for (int at = 0; at < message.length(); unplaced++) {
      InducedRun next = new InducedRun(message.bytes(), at, grid.positionBytes());
      heads.put(next.position(), ((long) messages.size() << Integer.SIZE) | at);
      at = next.end;
    }
    messages.add(message.bytes());
  }

  private void compare(Batches ranks) {
    long[] positions = ranks.positions();
    long[] lcps = ranks.lcps();
    for (int i = 0; i < ranks.count(); i++) {
      if (run != null && left > 0) {
        long position = run.position();
        if (run.leastLcp() + 1 != lcps[i] || position != positions[i]) {
          witness.doubt(ranks.first() + i);
        }
        left--;
      } else {
        long head = heads.get(positions[i]);
        if (head != SlotMap.ABSENT) {
          place(head, ranks.first() + i, lcps[i]);
        }
      }
    }
  }

  private void place(long head, long rank, long lcp) {
    byte[] message = messages.get((int) (head >>> Integer.SIZE));
    InducedRun placed = new InducedRun(message, (int) head, grid.positionBytes());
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
