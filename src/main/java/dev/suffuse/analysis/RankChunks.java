package dev.suffuse.analysis;

import dev.suffuse.format.IndexReader;
import dev.suffuse.format.StoredIndex;
import dev.suffuse.spark.Tasks;

/** Reads both arrays of a block of ranks, a chunk at a time, for as long as the task runs. */
final class RankChunks {
  final IndexReader reader;
  final long[] positions;
  final long[] lcps;
  long first;
  int count;
  private final long end;

  RankChunks(StoredIndex index, VerifyBlocks blocks, int block) {
    reader = Tasks.closeAtEnd(index.open());
    positions = new long[Math.min(VerifyBlocks.CHUNK, blocks.size(block))];
    lcps = new long[positions.length];
    first = blocks.start(block);
    end = blocks.end(block);
  }

  /** Moves to the next chunk, if there is one. */
  boolean next() {
    boolean more = nextPositions();
    reader.readLcps(first, lcps, 0, count);
    return more;
  }

  /** As {@link #next}, but leaves the LCP values unread. */
  boolean nextPositions() {
    Tasks.stopIfKilled();
    first += count;
    count = (int) Math.min(positions.length, end - first);
    reader.readPositions(first, positions, 0, count);
    return count > 0;
  }
}
