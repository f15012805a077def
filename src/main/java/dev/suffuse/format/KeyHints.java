package dev.suffuse.format;

import dev.suffuse.Internal;
import java.nio.ByteBuffer;

/**
 * Guesses where many patterns fall among sorted keys of mapped files, at a fraction of the cost of
 * searching. All the binary searches take their steps together, so their waits for memory overlap.
 * For one thread.
 *
 * <p>It is quick because it is careless: it checks no page, and misreads a key that is short or
 * lies across two pages. So its answers only tell a search which keys to look at first.
 */
@Internal
public final class KeyHints {
  private final ByteBuffer[] windows;
  private final Symbols[] patterns;
  private final int[] pageStarts;
  private final int[] firstKeys;
  private final int[] counts;
  private final int[] below;
  private final int[] places;
  private int size;
  private int stride;
  private int most;

  /** Written so that the compiler keeps the loads that draw the keys into the cache. */
  int touched;

  /** For up to so many patterns at once. */
  public KeyHints(int capacity) {
    windows = new ByteBuffer[capacity];
    patterns = new Symbols[capacity];
    pageStarts = new int[capacity];
    firstKeys = new int[capacity];
    counts = new int[capacity];
    below = new int[capacity];
    places = new int[capacity];
  }

  /**
   * Adds a search among keys that lie so many bytes apart, as those of the others must.
   *
   * @return its number, or -1 if there can be no hint
   */
  int add(PagedFile file, long offset, int keyStride, long count, Symbols pattern) {
    ByteBuffer window = file.mappedAt(offset);
    if (window == null || count < 1 || count * keyStride > window.limit()) {
      return -1;
    }
    int place = file.placeOf(offset);
    windows[size] = window;
    patterns[size] = pattern;
    pageStarts[size] = place & -Pages.SIZE;
    firstKeys[size] = place & (Pages.SIZE - 1);
    counts[size] = (int) count;
    below[size] = 0;
    stride = keyStride;
    most = Math.max(most, (int) count);
    return size++;
  }

  /** Runs the searches that were added since the last run. */
  public void run(boolean passEqual) {
    for (int step = Integer.highestOneBit(most); step > 0; step >>>= 1) {
      choose(step);
      touch();
      compare(step, passEqual ? 1 : 0);
    }
    size = 0;
    most = 0;
  }

  private void choose(int step) {
    for (int i = 0; i < size; i++) {
      int at = firstKeys[i] + (Math.min(below[i] + step, counts[i]) - 1) * stride;
      long checksums = at / Pages.PAYLOAD;
      long place = pageStarts[i] + checksums * (Pages.SIZE - Pages.PAYLOAD) + at;
      places[i] = (int) Math.min(place, windows[i].limit() - SuffixKey.BYTES);
    }
  }

  private void touch() {
    int sum = 0;
    for (int i = 0; i < size; i++) {
      sum += windows[i].get(places[i]);
    }
    touched += sum;
  }

  private void compare(int step, int passed) {
    for (int i = 0; i < size; i++) {
      ByteBuffer window = windows[i];
      Symbols pattern = patterns[i];
      int place = places[i];
      int limit = Math.min(pattern.bytes(), SuffixKey.BYTES - pattern.symbolBytes());
      int order =
          pattern.compareHead(
              window.getLong(place), window.getLong(place + 8), window.getLong(place + 16), limit);
      below[i] = Math.min(below[i] + (step & (order - passed) >> 31), counts[i]);
    }
  }

  /** How many of its keys a search of the last run seems to have passed. */
  public int passed(int search) {
    return search < 0 ? 0 : below[search];
  }
}
