package dev.suffuse.construct.lcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.suffuse.testing.Seeds;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SmallMinimaTest {
  /** The values lie on both sides of the largest that the table holds, and far beyond it. */
  @Property(tries = 100, seed = "1")
  void agreesWithAScan(@ForAll long seed) {
    Random random = Seeds.random(seed);
    long least = random.nextInt(135);
    long[] values = new long[1 + random.nextInt(400)];
    Arrays.setAll(values, i -> least + random.nextLong(1L << random.nextInt(45)));
    SmallMinima minima = new SmallMinima(values);
    for (int i = 0; i < 200; i++) {
      int from = random.nextInt(values.length);
      int to = from + 1 + (random.nextInt(values.length - from) >> random.nextInt(6));
      assertThat(minima.of(from, to))
          .isEqualTo(Arrays.stream(values, from, to).min().orElseThrow());
    }
  }
}
