package dev.suffuse.construct;

import dev.suffuse.format.Bits;

/**
 * What the full sort learns of a suffix and the one before it, in one value: the rank of its
 * anchor, and either their LCP or, if their keys are tied, the distance to their anchors.
 */
final class Link {
  private static final int LENGTH_BITS = 7;
  private static final int TIED = 1 << LENGTH_BITS;

  private Link() {}

  static int bits(long samples) {
    return Bits.width(samples) + LENGTH_BITS + 1;
  }

  static long settled(long anchorRank, int lcp) {
    return (anchorRank << (LENGTH_BITS + 1)) | lcp;
  }

  static long tied(long anchorRank, int anchorDistance) {
    return settled(anchorRank, anchorDistance) | TIED;
  }

  static boolean isTied(long link) {
    return (link & TIED) != 0;
  }

  static long anchorRank(long link) {
    return link >>> (LENGTH_BITS + 1);
  }

  static int anchorDistance(long link) {
    return (int) link & (TIED - 1);
  }

  /** The LCP of a settled link, and {@link SampleLcp#UNKNOWN} for a tied one. */
  static long lcp(long link) {
    return (link & (TIED - 1)) | (-((link & TIED) >>> LENGTH_BITS) >>> 1);
  }
}
