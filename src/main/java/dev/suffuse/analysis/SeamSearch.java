package dev.suffuse.analysis;

import dev.suffuse.spark.Engine;
import dev.suffuse.spark.Exchange;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Finds the longest string in enough documents among those whose ranks span a seam between slices.
 *
 * <p>Each round keeps only the ranks that share the least length still open with a seam, and has
 * {@link SeamCount} try many lengths at once. The open range shrinks about 24 times a round.
 */
final class SeamSearch {
  /** Most answers are barely longer than the best inside a slice, so these are tried one by one. */
  private static final int CONSECUTIVE_LENGTHS = 8;

  /**
   * Ranks at an edge of a slice.
   *
   * @param firstLcp what the first rank shares with the one before
   * @param throughLcp what the ranks on either side of the piece share, or 0 if that is too little
   */
  private record Piece(Range ranks, long firstLcp, long throughLcp) implements Serializable {}

  private final Engine engine;
  private final SuffixDocuments documents;
  private final long needed;

  SeamSearch(Engine engine, SuffixDocuments documents, long needed) {
    this.engine = engine;
    this.documents = documents;
    this.needed = needed;
  }

  /** The better of a known string and the best across a seam, which is at most so long. */
  Shared improve(Shared known, long longestPossible) {
    Shared best = known;
    List<Range> ranks = documents.grid().slices();
    long low = Math.max(1, known.length()); // One as long may sort first.
    long high = longestPossible;
    while (low <= high) {
      List<Piece> pieces = largeEnough(trim(documents.grid(), ranks, low), low);
      if (pieces.isEmpty()) {
        break;
      }
      ranks = pieces.stream().map(Piece::ranks).toList();
      high = Math.min(high, pieces.stream().mapToLong(Piece::firstLcp).max().orElseThrow());
      long[] lengths = spread(low, high);
      long[] through = pieces.stream().mapToLong(Piece::throughLcp).toArray();
      Shared found = new SeamCount(documents, ranks, through, lengths, needed).longest(engine);
      if (found.length() == 0) {
        break;
      }
      best = best.orBetter(found);
      low = found.length() + 1;
      high =
          LongStream.of(lengths).filter(l -> l > found.length()).findFirst().orElse(high + 1) - 1;
    }
    return best;
  }

  /** Rising lengths from the lowest on, which are all up to the highest if they are few. */
  private static long[] spread(long low, long high) {
    int spaced = SeamCount.MAX_LENGTHS - CONSECUTIVE_LENGTHS;
    long from = low + CONSECUTIVE_LENGTHS;
    long step = Math.max(0, high - from) / spaced + 1;
    return LongStream.concat(
            LongStream.range(low, from), LongStream.range(0, spaced).map(i -> from + i * step))
        .filter(length -> length <= high)
        .toArray();
  }

  private List<Piece> trim(Grid grid, List<Range> pieces, long length) {
    return Exchange.map(
            engine, "seams", pieces.size(), task -> edges(grid, pieces.get(task), length))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** The ranks of a piece that share a length with the rank before it, or with the one after. */
  private static List<Piece> edges(Grid grid, Range piece, long length) {
    long firstLcp = 0;
    long least = Long.MAX_VALUE;
    long firstBelow = Long.MAX_VALUE;
    long lastBelow = -1;
    for (Batches batch = new Batches(grid, grid.reader(), piece); batch.next(); ) {
      long[] lcps = batch.lcps();
      firstLcp = batch.first() == piece.from() ? lcps[0] : firstLcp;
      long batchLeast = Minima.least(lcps, batch.count() + 1);
      least = Math.min(least, batchLeast);
      if (batchLeast < length) {
        int first = 0;
        while (lcps[first] >= length) {
          first++;
        }
        int last = batch.count();
        while (lcps[last] >= length) {
          last--;
        }
        firstBelow = Math.min(firstBelow, batch.first() + first);
        lastBelow = batch.first() + last;
      }
    }
    if (lastBelow < 0) {
      return List.of(new Piece(piece, firstLcp, least));
    }
    return Stream.of(
            new Piece(new Range(piece.from(), firstBelow), firstLcp, 0),
            new Piece(new Range(lastBelow, piece.to()), 0, 0))
        .filter(edge -> edge.ranks().size() > 0)
        .toList();
  }

  /** Drops each run of pieces that has fewer ranks than documents are needed. */
  private List<Piece> largeEnough(List<Piece> pieces, long length) {
    List<Piece> kept = new ArrayList<>();
    int start = 0;
    for (int end = 1; end <= pieces.size(); end++) {
      if (end == pieces.size() || pieces.get(end).firstLcp() < length) {
        if (pieces.get(end - 1).ranks().to() - pieces.get(start).ranks().from() >= needed) {
          kept.addAll(pieces.subList(start, end));
        }
        start = end;
      }
    }
    return kept;
  }
}
