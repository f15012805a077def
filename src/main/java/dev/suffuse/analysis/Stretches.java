package dev.suffuse.analysis;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The ranks that are known to match what was induced. Neighbouring stretches are joined, and the
 * seam is checked then: by a task inside its slice, and by the driver across slices and passes. So
 * the driver holds a stretch for each slice, and between passes one for each distinct symbol.
 */
final class Stretches {
  /** The key at one end of a stretch, and the least LCP beyond its source, within that slice. */
  record Edge(long symbol, long source, long leastLcp) implements Serializable {}

  /** Ranks that match, but for the first one's {@code lcp}, which depends on the rank before. */
  record Stretch(long from, long to, long lcp, Edge first, Edge last) implements Serializable {}

  /** What a task found, with the first rank that did not match, or -1. */
  record Report(List<Stretch> stretches, long doubted) implements Serializable {}

  private final Grid grid;
  private final Landmarks landmarks;
  private final Witness witness;
  private final List<Stretch> stretches = new ArrayList<>();

  Stretches(Grid grid, Landmarks landmarks, Witness witness) {
    this.grid = grid;
    this.landmarks = landmarks;
    this.witness = witness;
  }

  /** Adds a stretch that starts no earlier than the last one did. */
  void add(Stretch next) {
    int last = stretches.size() - 1;
    if (last < 0 || stretches.get(last).to() != next.from()) {
      stretches.add(next);
      return;
    }
    Stretch before = stretches.get(last);
    if (inducedLcp(before.last(), next.first()) != next.lcp()) {
      witness.doubt(next.from());
      witness.doubt(Sources.rank(grid, before.last().source()));
      witness.doubt(Sources.rank(grid, next.first().source()));
    }
    stretches.set(
        last, new Stretch(before.from(), next.to(), before.lcp(), before.first(), next.last()));
  }

  /** The LCP between two neighbouring keys, or -1 if they are out of order. */
  private long inducedLcp(Edge left, Edge right) {
    if (left.symbol() != right.symbol()) {
      return left.symbol() < right.symbol() ? 0 : -1;
    } else if (left.source() >= right.source()) {
      return -1;
    } else if (Sources.rank(grid, left.source()) < 0) {
      return 1;
    }
    int from = grid.partOf(Sources.rank(grid, left.source()));
    int to = grid.partOf(Sources.rank(grid, right.source()));
    long least = from == to ? right.leastLcp() : Math.min(left.leastLcp(), right.leastLcp());
    for (int between = from + 1; between < to && least > 0; between++) {
      least = Math.min(least, landmarks.leastLcps()[between]);
    }
    return least + 1;
  }

  Report report() {
    return new Report(stretches, witness.doubted());
  }

  void addAll(List<Report> reports) {
    List<Stretch> all = new ArrayList<>(stretches);
    for (Report report : reports) {
      all.addAll(report.stretches());
      if (report.doubted() >= 0) {
        witness.doubt(report.doubted());
      }
    }
    all.sort(Comparator.comparingLong(Stretch::from));
    stretches.clear();
    all.forEach(this::add);
  }

  /** Throws unless every rank has matched once. */
  void requireWhole() {
    if (stretches.isEmpty() || stretches.get(0).from() != 0 || stretches.get(0).lcp() != 0) {
      witness.doubt(0);
    }
    for (Stretch stretch : stretches) {
      if (stretches.size() > 1 || stretch.to() != grid.symbols()) {
        witness.doubt(Math.min(stretch.to(), grid.symbols() - 1));
      }
    }
    if (witness.doubted() >= 0) {
      // A wrong landmark sends runs astray, far from the rank that is to blame.
      for (int slice = 0; slice < grid.parts(); slice++) {
        witness.doubt(grid.part(slice).from());
        witness.doubt(Sources.rank(grid, landmarks.sources()[slice]));
      }
      long covered = 0;
      for (Stretch stretch : stretches) {
        witness.doubtAll(covered, stretch.from());
        covered = stretch.to();
      }
      witness.doubtAll(covered, grid.symbols());
      throw witness.verdict();
    }
  }
}
