package dev.suffuse.strings;

import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Reads the text for a block of slots before a scan of {@link Induction} reaches them. Those reads
 * are random and take most of the time; here they overlap, and idle threads share them.
 *
 * <p>The result is one <i>move</i> per slot: the bucket of the slot's predecessor and the value to
 * put there. The scan writes slots meanwhile, so a move names its position and is checked before
 * use.
 */
final class Lookahead {
  static final int BLOCK = 1 << 17;

  /** The sign bit of a slot, set while its predecessor waits for the scan downwards. */
  static final int WAITING = Integer.MIN_VALUE;

  private static final int PART = 1 << 10;
  private static final int HELPERS = Math.min(3, Runtime.getRuntime().availableProcessors() - 1);
  private static final long UNKNOWN = Integer.MAX_VALUE;

  final int from;
  final int to;
  final long[] moves;

  private final Symbols text;
  private final Boundaries boundaries;
  private final int[] slots;
  private final int sign;
  private final int parts;
  private final AtomicInteger claimed = new AtomicInteger();
  private final AtomicInteger done = new AtomicInteger();

  /** Covers those slots of a block whose sign bit is {@code sign}; a block outside is empty. */
  Lookahead(Symbols text, Boundaries boundaries, int[] slots, int sign, int block, long[] moves) {
    this.text = text;
    this.boundaries = boundaries;
    this.slots = slots;
    this.sign = sign;
    this.moves = moves;
    this.from = block < 0 ? text.length : (int) Math.min(text.length, (long) block * BLOCK);
    this.to = from + Math.min(BLOCK, text.length - from);
    this.parts = (to - from + PART - 1) / PART;
  }

  /** Returns the bucket of a move, or -1 for the start of a document, which has no predecessor. */
  static int bucket(long move) {
    return (int) (move >> 32);
  }

  static int value(long move) {
    return (int) move;
  }

  /** Returns the move for a slot that now holds {@code position}. */
  long move(int slot, int position) {
    long move = moves[slot - from];
    return (value(move) & ~WAITING) == position - 1 ? move : compute(position);
  }

  private long compute(int position) {
    return boundaries.contains(position) ? (-1L << 32) | (position - 1) : moveOf(position - 1);
  }

  /** Returns the move that places a suffix: an L suffix upwards, an S suffix downwards. */
  long moveOf(int position) {
    int symbol = text.at(position);
    int before = text.at(Math.max(position - 1, 0));
    int waiting = (before - symbol - (sign >>> 31)) & WAITING;
    return ((long) symbol << 32) | Integer.toUnsignedLong(position | waiting);
  }

  void start() {
    for (int i = 0; i < HELPERS && i + 1 < parts; i++) {
      ForkJoinPool.commonPool().execute(this::work);
    }
  }

  /** Does what no other thread has begun, so a busy pool delays nothing. */
  void finish() {
    work();
    while (done.get() < parts) {
      Thread.onSpinWait();
    }
  }

  private void work() {
    int[] active = new int[Math.min(PART, to - from)];
    int[] positions = new int[active.length];
    for (int part; (part = claimed.getAndIncrement()) < parts; ) {
      int first = from + part * PART;
      prepare(first, Math.min(to, first + PART), active, positions);
      done.incrementAndGet();
    }
  }

  private void prepare(int first, int end, int[] active, int[] positions) {
    Arrays.fill(moves, first - from, end - from, UNKNOWN);
    int count = 0;
    for (int i = first; i < end; i++) {
      int position = slots[i] ^ sign;
      active[count] = i - from;
      positions[count] = position;
      count += (-position & ~position) >>> 31;
    }
    // Java has no prefetch instruction, but the misses of a loop this short overlap.
    for (int i = 0; i < count; i++) {
      moves[active[i]] = compute(positions[i]);
    }
  }
}
