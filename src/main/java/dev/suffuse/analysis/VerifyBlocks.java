package dev.suffuse.analysis;

import dev.suffuse.BadInputException;
import dev.suffuse.format.Bits;
import java.io.Serializable;

/** Cuts both the positions and the ranks into blocks, whose size is a power of two. */
record VerifyBlocks(long symbols, int shift) implements Serializable {
  /** The values that a task reads in one step. */
  static final int CHUNK = 1 << 14;

  /** Enough for a block in which every symbol is different, or every LCP larger than the last. */
  private static final int HEAP_PER_SYMBOL = 96;

  private static final long MAX_SIZE = 1 << 27;
  private static final long MIN_DEFAULT_SIZE = 1 << 16;

  /** A block of this size stays in the processor's cache, but too many blocks slow a shuffle. */
  private static final long CACHED_SIZE = 1 << 21;

  private static final int USUAL_BLOCKS = 128;
  private static final long MAX_BLOCKS = 1 << 20;

  /** A size of 0 is chosen here. */
  static VerifyBlocks of(long symbols, long size, int cores, long taskMemory) {
    long useful = Math.min(symbols / (2L * cores), Math.max(CACHED_SIZE, symbols / USUAL_BLOCKS));
    long fitting = Math.max(MIN_DEFAULT_SIZE, Math.min(useful, taskMemory / HEAP_PER_SYMBOL));
    int shift = Bits.width(Math.min(MAX_SIZE, size > 0 ? size : fitting)) - 1;
    if (symbols >> shift > MAX_BLOCKS) {
      throw new BadInputException(
          "A --block-size of %d would make %d tasks a stage. Give at least %d."
              .formatted(1L << shift, symbols >> shift, 2 * symbols / MAX_BLOCKS));
    }
    return new VerifyBlocks(symbols, shift);
  }

  int count() {
    return (int) Bits.ceilDiv(symbols, 1L << shift);
  }

  int blockOf(long value) {
    return (int) (value >>> shift);
  }

  long start(int block) {
    return (long) block << shift;
  }

  long end(int block) {
    return Math.min(symbols, start(block + 1));
  }

  int size(int block) {
    return (int) (end(block) - start(block));
  }

  /** The bytes that hold an offset in a block. */
  int offsetBytes() {
    return Math.max(1, (shift + 7) / Byte.SIZE);
  }

  /** The bytes that hold a position. */
  int positionBytes() {
    return (Bits.width(symbols) + 7) / Byte.SIZE;
  }

  /**
   * The second part of a key is its <i>source</i>: a position for the end of a document, and beyond
   * all of those, this for a rank.
   */
  long source(long rank) {
    return symbols + rank;
  }

  /** The rank of a source, which is negative for the end of a document. */
  long rank(long source) {
    return source - symbols;
  }
}
