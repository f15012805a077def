package dev.suffuse.testing;

import dev.suffuse.query.Match;
import dev.suffuse.query.SuffixIndex;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The oracle: the two arrays by comparison sort, and matches by a scan. */
public final class Naive {
  /** One rank of both arrays. */
  public record Row(long document, long offset, long lcp) {}

  private Naive() {}

  public static List<Row> arrays(List<int[]> documents) {
    List<int[]> suffixes = new ArrayList<>();
    for (int d = 0; d < documents.size(); d++) {
      for (int offset = 0; offset < documents.get(d).length; offset++) {
        suffixes.add(new int[] {d, offset});
      }
    }
    // The sort is stable, so equal suffixes stay in document order.
    suffixes.sort(
        (a, b) -> {
          int[] x = documents.get(a[0]);
          int[] y = documents.get(b[0]);
          return Arrays.compareUnsigned(x, a[1], x.length, y, b[1], y.length);
        });
    List<Row> rows = new ArrayList<>();
    for (int r = 0; r < suffixes.size(); r++) {
      int[] a = suffixes.get(Math.max(0, r - 1));
      int[] b = suffixes.get(r);
      int[] x = documents.get(a[0]);
      int[] y = documents.get(b[0]);
      int differs = Arrays.mismatch(x, a[1], x.length, y, b[1], y.length);
      rows.add(new Row(b[0], b[1], r == 0 ? 0 : differs < 0 ? y.length - b[1] : differs));
    }
    return rows;
  }

  /** Both arrays as an index has them. */
  public static List<Row> arrays(SuffixIndex index) {
    List<Row> rows = new ArrayList<>();
    for (long rank = 0; rank < index.symbols(); rank++) {
      Match suffix = index.suffixAt(rank);
      rows.add(new Row(suffix.document(), suffix.offset(), index.lcpAt(rank)));
    }
    return rows;
  }

  public static List<Row> arrays(Path directory) {
    try (SuffixIndex index = SuffixIndex.open(directory)) {
      return arrays(index);
    }
  }

  /** The matches in text order, with the ids that {@link TestIndexes} gives. */
  public static List<Match> matches(List<int[]> documents, int[] pattern) {
    List<Match> matches = new ArrayList<>();
    for (int d = 0; d < documents.size(); d++) {
      int[] text = documents.get(d);
      for (int at = 0; at + pattern.length <= text.length; at++) {
        if (Arrays.equals(text, at, at + pattern.length, pattern, 0, pattern.length)) {
          matches.add(new Match(d, TestIndexes.id(d), at));
        }
      }
    }
    return matches;
  }
}
