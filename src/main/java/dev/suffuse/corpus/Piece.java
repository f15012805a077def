package dev.suffuse.corpus;

import java.io.Serializable;

/**
 * The records of a file that start in a range of its bytes.
 *
 * @param linesBefore how many lines come before the first of them, or {@link #UNCOUNTED}
 * @param charset the file's character set; empty for a whole file, which is asked when it is read
 */
record Piece(InputFile file, long start, long end, long linesBefore, String charset)
    implements Serializable {
  static final long UNCOUNTED = -1;

  static Piece whole(InputFile file) {
    return new Piece(file, 0, file.size(), 0, "");
  }

  boolean isWhole() {
    return start == 0 && end == file.size();
  }

  Piece after(long lines) {
    return new Piece(file, start, end, lines, charset);
  }
}
