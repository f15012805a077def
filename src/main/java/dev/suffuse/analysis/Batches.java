package dev.suffuse.analysis;

import dev.suffuse.format.IndexReader;
import dev.suffuse.spark.Steps;
import dev.suffuse.spark.Tasks;

/** Walks a range of ranks a batch at a time, and reads each array only if it is asked for. */
final class Batches {
  private static final int MAX_SIZE = 1 << 15;

  private final IndexReader reader;
  private final long end;
  private final long[] lcps;
  private final long[] positions;
  private long first;
  private int count;
  private boolean hasLcps;
  private boolean hasPositions;

  Batches(Grid grid, IndexReader reader, Range ranks) {
    this.reader = reader;
    first = ranks.from();
    end = ranks.to();
    positions = new long[size(grid)];
    lcps = new long[positions.length + 1];
  }

  /** A whole slice, through a reader that closes when the running task ends. */
  static Batches of(Grid grid, int slice) {
    return new Batches(grid, grid.reader(), grid.part(slice));
  }

  /** A fraction of a slice, so that even a tiny one has several batches. */
  static int size(Grid grid) {
    return Math.min(MAX_SIZE, grid.size() / 4 + 1);
  }

  /** The LCP values of some ranks and of the rank after them, where past the last rank is 0. */
  static long[] lcpsThrough(IndexReader reader, Range ranks) {
    return readThrough(reader, ranks.from(), ranks.size(), new long[ranks.size() + 1]);
  }

  private static long[] readThrough(IndexReader reader, long first, int count, long[] into) {
    into[count] = 0;
    reader.readLcps(first, into, 0, (int) Math.min(count + 1, reader.text().symbols() - first));
    return into;
  }

  /** Moves to the next batch, if there is one. */
  boolean next() {
    Tasks.stopIfKilled();
    first += count;
    count = (int) Math.min(positions.length, end - first);
    hasLcps = false;
    hasPositions = false;
    return count > 0;
  }

  /** One step for each batch. */
  Steps steps(Runnable step) {
    return () -> {
      if (next()) {
        step.run();
      }
      return count > 0;
    };
  }

  IndexReader reader() {
    return reader;
  }

  long first() {
    return first;
  }

  int count() {
    return count;
  }

  /** As {@link #lcpsThrough}: one more value than the batch has ranks. */
  long[] lcps() {
    if (!hasLcps) {
      readThrough(reader, first, count, lcps);
      hasLcps = true;
    }
    return lcps;
  }

  long[] positions() {
    if (!hasPositions) {
      reader.readPositions(first, positions, 0, count);
      hasPositions = true;
    }
    return positions;
  }
}
