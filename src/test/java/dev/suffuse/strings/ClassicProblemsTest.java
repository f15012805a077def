package dev.suffuse.strings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.suffuse.BadInputException;
import dev.suffuse.strings.BurrowsWheeler.Cyclic;
import dev.suffuse.strings.BurrowsWheeler.WithSentinel;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ClassicProblemsTest {
  private static Text text(JsonNode example) {
    return Text.of(example.get("text").asText());
  }

  @Test
  void theTextbookAnswersHold() {
    for (JsonNode example : Samples.examples("minimalRotation")) {
      assertThat(Rotations.minimal(text(example))).isEqualTo(example.get("offset").asInt());
    }
    for (JsonNode example : Samples.examples("palindromes")) {
      Palindromes palindromes = Palindromes.of(text(example));
      assertThat(palindromes.count()).isEqualTo(example.get("count").asLong());
      assertThat(palindromes.longestLength()).isEqualTo(example.get("longestLength").asInt());
    }
    for (JsonNode example : Samples.examples("cyclicBwt")) {
      assertThat(BurrowsWheeler.cyclic(text(example)).lastColumn().toBytes())
          .asString(UTF_8)
          .isEqualTo(example.get("bwt").asText());
    }
    for (JsonNode example : Samples.examples("locate")) {
      assertThat(
              KnuthMorrisPratt.of(Text.of(example.get("pattern").asText())).search(text(example)))
          .isEqualTo(example.get("offsets").valueStream().mapToInt(JsonNode::asInt).toArray());
    }
  }

  @Test
  void rotationsSortAsBruteForceSortsThem() {
    Samples.forRandomTexts(
        3000,
        1,
        24,
        (text, random) -> {
          int n = text.length();
          List<int[]> rotations =
              IntStream.range(0, n)
                  .mapToObj(r -> IntStream.range(r, r + n).map(i -> text.symbol(i % n)).toArray())
                  .toList();
          int[] sorted = Samples.sorted(rotations);
          assertThat(Rotations.minimal(text)).isEqualTo(n == 0 ? 0 : sorted[0]);
          Cyclic transform = BurrowsWheeler.cyclic(text);
          assertThat(transform.lastColumn().toInts())
              .isEqualTo(Arrays.stream(sorted).map(r -> rotations.get(r)[n - 1]).toArray());
          assertThat(transform.row())
              .isEqualTo(Arrays.stream(sorted).takeWhile(r -> r != 0).count());
          assertThat(transform.invert()).isEqualTo(text).hasSameHashCodeAs(text);
        });
  }

  @Test
  void theSentinelTransformListsTheSymbolBeforeEachSuffix() {
    Samples.forRandomTexts(
        1000,
        4,
        15,
        (text, random) -> {
          int[][] documents = Samples.documents(text);
          List<int[]> suffixes = new ArrayList<>();
          List<Place> places = new ArrayList<>();
          for (int d = 0; d < documents.length; d++) {
            for (int i = 0; i <= documents[d].length; i++) {
              suffixes.add(Arrays.copyOfRange(documents[d], i, documents[d].length));
              places.add(new Place(d, i));
            }
          }
          List<Place> rows = Arrays.stream(Samples.sorted(suffixes)).mapToObj(places::get).toList();
          WithSentinel transform = BurrowsWheeler.withSentinel(text);
          assertThat(transform.lastColumn().toInts())
              .isEqualTo(
                  rows.stream()
                      .filter(row -> row.offset() > 0)
                      .mapToInt(row -> documents[(int) row.document()][(int) row.offset() - 1])
                      .toArray());
          assertThat(transform.sentinelRows().stream().map(rows::get))
              .isEqualTo(places.stream().filter(place -> place.offset() == 0).toList());
          assertThat(Samples.documents(transform.invert())).isDeepEqualTo(documents);
        });
  }

  @Test
  void whatNoTextTransformsToIsRefused() {
    Text ab = Text.of("ab");
    List<Runnable> wrong =
        List.of(
            new Cyclic(ab, 0)::invert,
            new Cyclic(Text.of("ba"), 2)::invert,
            new WithSentinel(ab, List.of(1))::invert,
            new WithSentinel(ab, List.of(3))::invert,
            new WithSentinel(ab, List.of(2, 2))::invert,
            new WithSentinel(ab, List.of(3, 2))::invert,
            () -> BurrowsWheeler.cyclic(Text.of("a", "b")));
    for (Runnable call : wrong) {
      assertThatThrownBy(call::run).isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void palindromesAreThoseBruteForceFinds() {
    Samples.forRandomTexts(
        1000,
        3,
        25,
        (text, random) -> {
          long count = 0;
          int position = 0;
          int longest = 0;
          List<int[]> suffixes = Samples.suffixes(text);
          for (int start = 0; start < text.length(); start++) {
            int[] suffix = suffixes.get(start);
            for (int end = 0; end < suffix.length; end++) {
              int last = end;
              if (IntStream.range(0, last).allMatch(i -> suffix[i] == suffix[last - i])) {
                count++;
                position = last >= longest ? start : position;
                longest = Math.max(longest, last + 1);
              }
            }
          }
          assertThat(Palindromes.of(text)).isEqualTo(new Palindromes(count, position, longest));
        });
  }

  @Test
  void searchFindsWhatBruteForceFinds() {
    Samples.forRandomTexts(
        1000,
        3,
        40,
        (text, random) -> {
          int[] pattern = Samples.pattern(text, random);
          int[] found = KnuthMorrisPratt.of(Text.of(pattern)).search(text);
          assertThat(Arrays.stream(found).mapToObj(text::place))
              .isEqualTo(Samples.occurrences(text, pattern));
        });
  }

  @Test
  void searchOfAStreamFindsMatchesAcrossItsReads() {
    byte[] bytes = "é".repeat(70_000).getBytes(UTF_8);
    List<Long> found = new ArrayList<>();
    KnuthMorrisPratt.of(Text.of("ééé")).search(new ByteArrayInputStream(bytes), found::add);
    assertThat(found).isEqualTo(IntStream.range(0, 69_998).mapToObj(i -> 2L * i).toList());
    assertThatThrownBy(() -> KnuthMorrisPratt.of(Text.of(""))).hasMessageContaining("empty");
  }

  @Test
  void aLoneSurrogateIsRefusedAndNotTurnedIntoAQuestionMark() {
    assertThatThrownBy(() -> Text.of("a" + (char) 0xD83D)).isInstanceOf(BadInputException.class);
  }
}
