package dev.suffuse.construct;

import dev.suffuse.format.Bits;
import java.util.Arrays;

/**
 * A search tree over sorted {@link Records#head}s that places a batch of records with no branch.
 */
final class HeadTree {
  static final int BATCH = 512;

  private final long[] sorted;
  private final long[] tree;
  private final int levels;

  HeadTree(long[] heads) {
    levels = Bits.width(heads.length);
    sorted = Arrays.copyOf(heads, 1 << levels);
    Arrays.fill(sorted, heads.length, sorted.length, Long.MAX_VALUE);
    tree = new long[1 << levels];
    for (int node = 1; node < tree.length; node++) {
      int below = levels - Bits.width(node);
      tree[node] = sorted[((2 * (node - Integer.highestOneBit(node)) + 1) << below) - 1];
    }
  }

  /** The head at an index; past the last, a value above all heads. */
  long head(int index) {
    return sorted[index];
  }

  /** For each of {@code count} heads, counts the tree's heads that are smaller. */
  void countSmaller(long[] heads, int count, int[] smaller) {
    Arrays.fill(smaller, 0, count, 1);
    int leaves = tree.length;
    // Level by level, so that the loads of different records overlap.
    for (int level = 0; level < levels; level++) {
      for (int i = 0; i < count; i++) {
        int node = smaller[i];
        smaller[i] = 2 * node + (int) ((tree[node & (leaves - 1)] - heads[i]) >>> 63);
      }
    }
    for (int i = 0; i < count; i++) {
      smaller[i] -= leaves;
    }
  }
}
