package dev.suffuse.construct.shards;

/**
 * Lists some anchors of an {@link AnchorPart} in groups. A group is a range of the list, in rank
 * order. Each member has its LCP with the member before it, and the first with the part before.
 */
final class Members {
  final int[] anchors;
  final long[] lcps;

  Members(int capacity) {
    anchors = new int[capacity];
    lcps = new long[capacity];
  }
}
