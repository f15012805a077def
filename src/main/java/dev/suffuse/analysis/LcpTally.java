package dev.suffuse.analysis;

import dev.suffuse.format.Bits;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The sum, extremes and histogram of LCP values, which are added in rank order. */
final class LcpTally implements Serializable {
  private final long[] countByWidth = new long[Long.SIZE];
  private BigInteger sum = BigInteger.ZERO;
  private long least = Long.MAX_VALUE;
  private long greatest;
  private long rankOfGreatest;

  /** Adds a batch, whose sum fits a long. */
  void add(long firstRank, long[] lcps, int count) {
    long batchSum = 0;
    for (int i = 0; i < count; i++) {
      long lcp = lcps[i];
      batchSum += lcp;
      countByWidth[Bits.width(lcp)]++;
      least = Math.min(least, lcp);
      if (lcp > greatest) {
        greatest = lcp;
        rankOfGreatest = firstRank + i;
      }
    }
    sum = sum.add(BigInteger.valueOf(batchSum));
  }

  void add(LcpTally later) {
    Arrays.setAll(countByWidth, width -> countByWidth[width] + later.countByWidth[width]);
    sum = sum.add(later.sum);
    least = Math.min(least, later.least);
    if (later.greatest > greatest) {
      greatest = later.greatest;
      rankOfGreatest = later.rankOfGreatest;
    }
  }

  BigInteger sum() {
    return sum;
  }

  long least() {
    return least;
  }

  long greatest() {
    return greatest;
  }

  /** The first rank with the greatest value. */
  long rankOfGreatest() {
    return rankOfGreatest;
  }

  List<StatsResult.Bucket> histogram() {
    return IntStream.rangeClosed(0, Bits.width(greatest))
        .mapToObj(w -> new StatsResult.Bucket((1L << w) / 2, (1L << w) - 1, countByWidth[w]))
        .toList();
  }
}
