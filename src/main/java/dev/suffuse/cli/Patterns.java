package dev.suffuse.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.suffuse.format.Normalization;
import dev.suffuse.query.SuffixIndex;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Turns text into the symbols of an index, and symbols back into text. */
final class Patterns {
  private Patterns() {}

  /** The symbols that the index would hold for this text. */
  static int[] encode(SuffixIndex index, String text) {
    byte[] utf8 =
        Normalization.apply(index.reader().manifest().coding().normalize(), text).getBytes(UTF_8);
    return IntStream.range(0, utf8.length).map(i -> utf8[i] & 0xFF).toArray();
  }

  /** Symbols as text for people, not yet escaped. */
  static String decode(SuffixIndex index, int[] symbols) {
    if (index.symbolBytes() > 1) {
      return Arrays.stream(symbols)
          .mapToObj(Integer::toUnsignedString)
          .collect(Collectors.joining(","));
    }
    byte[] bytes = new byte[symbols.length];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) symbols[i];
    }
    return new String(bytes, UTF_8);
  }
}
