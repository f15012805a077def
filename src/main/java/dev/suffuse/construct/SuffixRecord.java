package dev.suffuse.construct;

import java.io.Serializable;

/** The layout of a record of the full sort: a suffix's key, its anchor's rank, and its position. */
record SuffixRecord(int rankBytes, int positionBytes) implements Serializable {
  static SuffixRecord of(long samples, long symbols) {
    return new SuffixRecord(Records.fieldBytes(samples), Records.fieldBytes(symbols));
  }

  int tupleBytes() {
    return Key.BYTES + rankBytes;
  }

  int bytes() {
    return tupleBytes() + positionBytes;
  }

  void write(byte[] records, int at, long high, long low, long anchorRank, long position) {
    Key.write(records, at, high, low);
    Records.putField(records, at + Key.BYTES, rankBytes, anchorRank);
    Records.putField(records, at + tupleBytes(), positionBytes, position);
  }

  long anchorRank(byte[] records, int at) {
    return Records.field(records, at + Key.BYTES, rankBytes);
  }

  long position(byte[] records, int at) {
    return Records.field(records, at + tupleBytes(), positionBytes);
  }
}
