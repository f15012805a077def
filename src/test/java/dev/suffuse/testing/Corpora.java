package dev.suffuse.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded corpora that are hard on a suffix sorter. A corpus is its documents' symbols. */
public final class Corpora {
  private Corpora() {}

  /** Documents of UTF-8 bytes. */
  public static List<int[]> of(String... documents) {
    return Arrays.stream(documents).map(text -> symbols(text.getBytes(UTF_8))).toList();
  }

  public static int[] symbols(byte[] bytes) {
    return IntStream.range(0, bytes.length).map(i -> bytes[i] & 0xFF).toArray();
  }

  public static byte[] bytes(int[] symbols) {
    byte[] bytes = new byte[symbols.length];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) symbols[i];
    }
    return bytes;
  }

  public static String fibonacci(int length) {
    String shorter = "a";
    String longer = "ab";
    while (longer.length() < length) {
      String next = longer + shorter;
      shorter = longer;
      longer = next;
    }
    return longer.substring(0, length);
  }

  /** About {@code size} symbols: empty, identical, periodic and nearly equal documents. */
  public static List<int[]> random(Random random, int size, int symbolBytes) {
    int[] alphabet = alphabet(random, symbolBytes);
    List<int[]> documents = new ArrayList<>();
    for (int left = size; left > 0; left -= documents.get(documents.size() - 1).length) {
      int length = 1 + random.nextInt(random.nextBoolean() ? left : Math.min(left, 12));
      int[] earlier =
          documents.isEmpty() ? new int[0] : documents.get(random.nextInt(documents.size()));
      int[] document = random.ints(length, 0, alphabet.length).map(i -> alphabet[i]).toArray();
      switch (random.nextInt(7)) {
        case 0 -> document = new int[0];
        case 1 -> document = earlier.clone();
        case 2 -> {
          int period = 1 + random.nextInt(5);
          for (int i = period; i < length; i++) {
            document[i] = document[i - period];
          }
        }
        case 3, 4 -> pasteFrom(earlier.length > 0 ? earlier : document, document, random);
        default -> {}
      }
      documents.add(document);
    }
    return documents;
  }

  private static void pasteFrom(int[] source, int[] document, Random random) {
    for (int at = 0; at < document.length; at++) {
      int from = random.nextInt(source.length);
      int count = random.nextInt(1 + Math.min(source.length - from, document.length - at));
      System.arraycopy(source, from, document, at, count);
      at += count;
    }
  }

  private static int[] alphabet(Random random, int symbolBytes) {
    int[] edges =
        switch (symbolBytes) {
          case 1 -> new int[] {0, 0xFF, 'a', 0x80, 1};
          case 2 -> new int[] {0, 0xFFFF, 255, 256, 0x8000};
          default -> new int[] {0, 65_536, 255, 256, 65_535, (1 << 24) + 1, -1, 1 << 31};
        };
    int size = random.nextInt(4) == 0 ? 1 + random.nextInt(200) : 1 + random.nextInt(edges.length);
    return IntStream.range(0, size)
        .map(i -> i < edges.length ? edges[i] : random.nextInt() >>> (32 - 8 * symbolBytes))
        .toArray();
  }
}
