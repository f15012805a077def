package dev.suffuse.analysis;

import dev.suffuse.query.Match;
import dev.suffuse.testing.Naive;
import dev.suffuse.testing.TestIndexes;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.stream.Stream;

/**
 * The oracle: every substring of a small corpus with its occurrences, and the answers by
 * definition.
 */
final class AllSubstrings {
  /** The occurrences are in rank order. */
  private record Entry(int[] symbols, List<Match> places) {}

  private final List<int[]> documents;

  /** In the order of their symbols. */
  private final List<Entry> entries;

  AllSubstrings(List<int[]> documents) {
    this.documents = documents;
    Map<int[], List<Match>> places = new TreeMap<>(Arrays::compareUnsigned);
    for (Naive.Row row : Naive.arrays(documents)) {
      int[] text = documents.get((int) row.document());
      for (int end = (int) row.offset() + 1; end <= text.length; end++) {
        places
            .computeIfAbsent(
                Arrays.copyOfRange(text, (int) row.offset(), end), key -> new ArrayList<>())
            .add(new Match(row.document(), TestIndexes.id(row.document()), row.offset()));
      }
    }
    entries = places.entrySet().stream().map(e -> new Entry(e.getKey(), e.getValue())).toList();
  }

  long distinct() {
    return entries.size();
  }

  List<Repeat> repeats(long minLength, long minCount, Repeats.Order order, int top, int places) {
    Comparator<Repeat> longest = Comparator.comparingLong(repeat -> -repeat.length());
    Comparator<Repeat> frequent = Comparator.comparingLong(repeat -> -repeat.count());
    return entries.stream()
        .filter(e -> e.symbols.length >= minLength && e.places.size() >= minCount)
        .filter(e -> !allHaveOneSymbolAt(e, -1) && !allHaveOneSymbolAt(e, e.symbols.length))
        .map(e -> new Repeat(e.symbols.length, e.places.size(), first(e.places.stream(), places)))
        .sorted(order == Repeats.Order.LENGTH ? longest : frequent.thenComparing(longest))
        .limit(top)
        .toList();
  }

  private boolean allHaveOneSymbolAt(Entry entry, int distance) {
    Set<Integer> symbols = new HashSet<>();
    for (Match place : entry.places) {
      int[] text = documents.get((int) place.document());
      int at = (int) place.offset() + distance;
      if (at < 0 || at == text.length) {
        return false;
      }
      symbols.add(text[at]);
    }
    return symbols.size() == 1;
  }

  private static List<Match> first(Stream<Match> places, int most) {
    return places
        .limit(most)
        .sorted(Comparator.comparingLong(Match::document).thenComparingLong(Match::offset))
        .toList();
  }

  long symbolsInRepeats(long minLength) {
    Set<List<Long>> inside = new HashSet<>();
    for (Entry entry : entries) {
      if (entry.symbols.length >= minLength && entry.places.size() > 1) {
        for (Match place : entry.places) {
          for (int i = 0; i < entry.symbols.length; i++) {
            inside.add(List.of(place.document(), place.offset() + i));
          }
        }
      }
    }
    return inside.size();
  }

  CommonResult common(long minDocuments, LongPredicate chosen, int places) {
    CommonResult best = new CommonResult(0, List.of());
    for (Entry entry : entries) {
      Set<Long> seen = new HashSet<>();
      List<Match> holders =
          entry.places.stream()
              .filter(at -> chosen.test(at.document()) && seen.add(at.document()))
              .toList();
      if (holders.size() >= minDocuments && entry.symbols.length > best.length()) {
        best = new CommonResult(entry.symbols.length, first(holders.stream(), places));
      }
    }
    return best;
  }

  List<Unique.Count> unique() {
    List<Unique.Count> counts = new ArrayList<>();
    for (int d = 0; d < documents.size(); d++) {
      long document = d;
      long own =
          entries.stream()
              .filter(e -> e.places.stream().allMatch(at -> at.document() == document))
              .count();
      counts.add(
          new Unique.Count(d, TestIndexes.id(d), documents.get(d).length, BigInteger.valueOf(own)));
    }
    return counts;
  }
}
