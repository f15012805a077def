package dev.suffuse.analysis;

import dev.suffuse.format.IndexReader;
import dev.suffuse.format.StoredIndex;
import dev.suffuse.spark.Engine;
import dev.suffuse.spark.Exchange;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What every task knows of each block of ranks: the key of its first rank, and its least LCP. The
 * keys only steer induced positions to their block, so a wrong one can fail a proof but not pass
 * it.
 */
record Landmarks(long[] symbols, long[] sources, long[] leastLcps) implements Serializable {
  private record Head(long position, long symbol, boolean last) implements Serializable {}

  /** A block's least LCP, and the sources found in it, by the block whose key they complete. */
  private record Scan(long leastLcp, Map<Integer, Long> sources) implements Serializable {}

  static Landmarks find(Engine engine, StoredIndex index, VerifyBlocks blocks) {
    List<Head> heads =
        Exchange.map(
            engine, "verify: first ranks", blocks.count(), b -> head(index, blocks.start(b)));
    long[] successors =
        heads.stream().mapToLong(head -> head.last() ? -1 : head.position() + 1).toArray();
    List<Scan> scans =
        Exchange.map(
            engine, "verify: survey", blocks.count(), b -> scan(index, blocks, b, successors));
    long[] sources = heads.stream().mapToLong(Head::position).toArray();
    scans.forEach(scan -> scan.sources().forEach((block, source) -> sources[block] = source));
    return new Landmarks(
        heads.stream().mapToLong(Head::symbol).toArray(),
        sources,
        scans.stream().mapToLong(Scan::leastLcp).toArray());
  }

  private static Head head(StoredIndex index, long rank) {
    try (IndexReader reader = index.open()) {
      long position = reader.position(rank);
      return new Head(
          position,
          Integer.toUnsignedLong(reader.text().symbolAt(position)),
          reader.text().suffixEnd(position) == position + 1);
    }
  }

  private static Scan scan(StoredIndex index, VerifyBlocks blocks, int block, long[] successors) {
    SlotMap wanted = new SlotMap();
    for (int b = 0; b < successors.length; b++) {
      if (successors[b] >= 0) {
        wanted.put(successors[b], b);
      }
    }
    Map<Integer, Long> sources = new HashMap<>();
    long least = Long.MAX_VALUE;
    RankChunks ranks = new RankChunks(index, blocks, block);
    while (ranks.next()) {
      for (int i = 0; i < ranks.count; i++) {
        least = Math.min(least, ranks.lcps[i]);
        long owner = wanted.get(ranks.positions[i]);
        if (owner != SlotMap.ABSENT) {
          sources.put((int) owner, blocks.source(ranks.first + i));
        }
      }
    }
    return new Scan(least, sources);
  }

  /** The block of ranks that a key belongs in. */
  int blockOf(long symbol, long source) {
    int low = 0;
    for (int high = symbols.length - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (symbols[middle] < symbol || (symbols[middle] == symbol && sources[middle] <= source)) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** The first source that takes a symbol's keys beyond a block. */
  long limit(long symbol, int block) {
    return block + 1 < symbols.length && symbols[block + 1] == symbol
        ? sources[block + 1]
        : Long.MAX_VALUE;
  }
}
