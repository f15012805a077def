package dev.suffuse.corpus;

/** Checks UTF-8 in place, by the table of well-formed sequences in the Unicode Standard. */
final class Utf8 {
  static final int LONGEST_CHARACTER = 4;

  private Utf8() {}

  /** The end of the longest run of whole, valid characters at the start of the range. */
  static int validEnd(byte[] bytes, int from, int to) {
    int at = Bytes.skipAscii(bytes, from, to);
    while (at < to) {
      int lead = bytes[at] & 0xFF;
      int length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
      if (lead < 0xC2 || lead > 0xF4 || length > to - at) {
        return at;
      }
      // The second byte's range rules out overlong forms, surrogates and what is past U+10FFFF.
      int second = bytes[at + 1] & 0xFF;
      if (second < (lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80)
          || second > (lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF)
          || (length > 2 && !continues(bytes[at + 2]))
          || (length > 3 && !continues(bytes[at + 3]))) {
        return at;
      }
      at += length;
      if (at < to && bytes[at] >= 0) {
        at = Bytes.skipAscii(bytes, at, to);
      }
    }
    return at;
  }

  static boolean continues(byte value) {
    return (value & 0xC0) == 0x80;
  }

  static void check(byte[] bytes, int from, int to) {
    int end = validEnd(bytes, from, to);
    if (end < to) {
      throw invalid(end - from);
    }
  }

  static Malformed invalid(long offset) {
    return new Malformed(
        "byte "
            + (offset + 1)
            + " is not valid UTF-8, or not valid in the encoding given. Name the file's encoding,"
            + " as in --encoding windows-1252, or take its bytes with --format binary");
  }

  static Malformed loneSurrogate(int unit) {
    return new Malformed(
        "a string holds the lone surrogate \\u%04x, which is no character. Repair the record"
            .formatted(unit));
  }

  /** Passes over a byte-order mark, which concatenated files have at the start of a line. */
  static int skipMark(byte[] bytes, int from, int to) {
    boolean marked =
        to - from >= 3
            && bytes[from] == (byte) 0xEF
            && bytes[from + 1] == (byte) 0xBB
            && bytes[from + 2] == (byte) 0xBF;
    return marked ? from + 3 : from;
  }
}
