package dev.suffuse.construct;

import dev.suffuse.format.Bits;

/** Gives each token the same number of bits, just enough for the largest. */
record TokenCode(int maxLength) implements SymbolCode {
  static TokenCode upTo(long largestToken) {
    return new TokenCode(Bits.width(largestToken + 1));
  }

  @Override
  public long entry(int symbol) {
    return ((Integer.toUnsignedLong(symbol) + 1) << (Long.SIZE - maxLength)) | maxLength;
  }

  @Override
  public int endLength() {
    return maxLength;
  }

  @Override
  public long decode(long bits) {
    return (bits >>> (Long.SIZE - maxLength)) - 1;
  }

  @Override
  public long codeEnds(long bits) {
    return 1L << (Long.SIZE - maxLength);
  }
}
