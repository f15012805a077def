package dev.suffuse.corpus;

import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.conf.Configuration;

/**
 * Moves the ends of a piece forward to where a record starts. Neighbours move their shared end to
 * the same place, so each record is read once.
 */
record Seams(Format format, Configuration hadoop) {
  /** The piece's records as they are stored. */
  InputStream open(Piece piece) throws IOException {
    InputFile file = piece.file();
    long start = find(file, piece.start(), piece.end());
    if (start >= piece.end()) {
      return InputStream.nullInputStream();
    }
    long end = find(file, piece.end(), file.size());
    return BlockInputStream.limit(file.open(hadoop, start), end - start);
  }

  long countLines(Piece piece) throws IOException {
    try (InputStream in = open(piece)) {
      byte[] block = new byte[Lines.WINDOW_BYTES];
      long lines = 0;
      for (int count = in.read(block); count >= 0; count = in.read(block)) {
        lines += Bytes.count(block, 0, count, '\n');
      }
      return lines;
    }
  }

  /** The first start of a record from the offset on, or the bound if there is none before it. */
  private long find(InputFile file, long offset, long bound) throws IOException {
    if (offset == 0 || offset >= bound) {
      return offset;
    }
    try (InputStream in = file.open(hadoop, offset - 1)) {
      byte[] block = new byte[1 << 13];
      boolean atLineStart = false;
      for (long position = offset - 1; position < bound; ) {
        int count = in.read(block);
        if (count < 0) {
          break;
        }
        for (int at = 0; at < count; at++) {
          if (atLineStart && (format != Format.FASTA || block[at] == '>')) {
            return Math.min(position + at, bound);
          }
          at = Bytes.find(block, at, count, '\n');
          atLineStart = at < count;
        }
        position += count;
      }
      return bound;
    }
  }
}
