package dev.suffuse.strings;

import java.util.Objects;

/**
 * Finds the least value of any range in O(1), after O(n) set-up and in under 8 bytes per value.
 *
 * <p>Inside a block of 32 values one word per value gives the answer. Whole blocks go through a
 * sparse table, whose at most 26 rows of n/32 entries are fewer than n.
 */
public final class RangeMinimum {
  private static final int BLOCK = Integer.SIZE;

  private final int[] values;

  /** For each index, those of its block up to it whose value no later one up to it undercuts. */
  private final int[] candidates;

  /** Row k has the answer for each run of 2^k blocks. */
  private final int[][] table;

  private RangeMinimum(int[] values) {
    this.values = values;
    candidates = new int[values.length];
    for (int i = 0; i < values.length; i++) {
      int base = i & -BLOCK;
      int stack = i == base ? 0 : candidates[i - 1];
      while (stack != 0 && values[base + log2(stack)] > values[i]) {
        stack ^= Integer.highestOneBit(stack);
      }
      candidates[i] = stack | (1 << (i - base));
    }
    int blocks = values.length / BLOCK;
    table = new int[log2(blocks) + 1][];
    for (int k = 0; k < table.length; k++) {
      table[k] = new int[blocks - (1 << k) + 1];
      for (int b = 0; b < table[k].length; b++) {
        table[k][b] =
            k == 0
                ? inBlock(b * BLOCK, b * BLOCK + BLOCK - 1)
                : lesser(table[k - 1][b], table[k - 1][b + (1 << (k - 1))]);
      }
    }
  }

  /** Prepares for queries on signed values. The array is not copied, and must not change. */
  public static RangeMinimum of(int[] values) {
    return new RangeMinimum(values);
  }

  /** Returns the first index of the least value in [from, to), which must not be empty. */
  public int indexOfMinimum(int from, int to) {
    Objects.checkFromToIndex(from, to, values.length);
    if (from == to) {
      throw new IllegalArgumentException("The empty range at " + from + " has no minimum.");
    }
    int firstBlock = from / BLOCK;
    int lastBlock = (to - 1) / BLOCK;
    if (firstBlock == lastBlock) {
      return inBlock(from, to - 1);
    }
    int best = inBlock(from, from | (BLOCK - 1));
    if (lastBlock - firstBlock > 1) {
      int k = log2(lastBlock - firstBlock - 1);
      best = lesser(best, lesser(table[k][firstBlock + 1], table[k][lastBlock - (1 << k)]));
    }
    return lesser(best, inBlock(lastBlock * BLOCK, to - 1));
  }

  /** Returns the least value in [from, to), which must not be empty. */
  public int minimum(int from, int to) {
    return values[indexOfMinimum(from, to)];
  }

  private int inBlock(int first, int last) {
    return first + Integer.numberOfTrailingZeros(candidates[last] >>> (first % BLOCK));
  }

  private int lesser(int left, int right) {
    return values[right] < values[left] ? right : left;
  }

  private static int log2(int value) {
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(value);
  }
}
