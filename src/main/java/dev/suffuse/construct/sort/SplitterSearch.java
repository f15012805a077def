package dev.suffuse.construct.sort;

import dev.suffuse.Internal;
import java.util.Arrays;

/**
 * Finds the partition of a record. Partition p has the records after splitter p-1, up to and
 * including splitter p. The first seven bytes settle nearly every search.
 */
@Internal
public final class SplitterSearch {
  private final byte[][] splitters;
  private final int size;
  private final HeadTree tree;
  private final long[] heads = new long[HeadTree.BATCH];
  private final int[] partitions = new int[HeadTree.BATCH];

  public SplitterSearch(byte[][] splitters, int size) {
    if (size < Records.HEAD_BYTES) {
      throw new IllegalArgumentException("A record of " + size + " bytes is shorter than a head.");
    }
    this.splitters = splitters;
    this.size = size;
    tree = new HeadTree(Arrays.stream(splitters).mapToLong(s -> Records.head(s, 0)).toArray());
  }

  /** The partition of each record of a {@link RecordBatch}, in an array that is used again. */
  public int[] partitionsOf(byte[] records, int count) {
    for (int i = 0; i < count; i++) {
      heads[i] = Records.head(records, i * size);
    }
    tree.countSmaller(heads, count, partitions);
    for (int i = 0; i < count; i++) {
      if (tree.head(partitions[i]) == heads[i]) {
        partitions[i] = amongEqualHeads(records, i * size, partitions[i]);
      }
    }
    return partitions;
  }

  /** The partition of the record at the start of an array. */
  public int partitionOf(byte[] record) {
    long head = Records.head(record, 0);
    int partition = tree.countSmaller(head);
    return tree.head(partition) == head ? amongEqualHeads(record, 0, partition) : partition;
  }

  /**
   * The bits in which a record of the last batch and the splitter after it differ in their heads.
   */
  long headDifference(int record) {
    return tree.head(partitions[record]) ^ heads[record];
  }

  private int amongEqualHeads(byte[] records, int at, int first) {
    int low = first;
    // Galloping, since a head is seldom shared by more than one splitter.
    int high = first;
    for (int step = 1; high < splitters.length && follows(records, at, high); step *= 2) {
      low = high + 1;
      high = Math.min(splitters.length, high + step);
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (follows(records, at, middle)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private boolean follows(byte[] records, int at, int splitter) {
    return Records.compare(records, at, splitters[splitter], 0, size) > 0;
  }
}
