package dev.suffuse.corpus;

import java.io.IOException;
import java.io.InputStream;

/**
 * A window on a stream of UTF-8, moved a line or a part of a line at a time. A line ends at LF or
 * CRLF, or at CR in a file that starts with such lines alone.
 */
final class Lines {
  static final int WINDOW_BYTES = 1 << 16;

  private final InputStream in;
  private char terminator = '\n';
  private int next;
  private int limit;
  private boolean ended;
  private boolean lineEnded = true;
  private long number;

  /** Holds the current line, without its end, from {@link #start} to {@link #end}. */
  byte[] bytes = new byte[WINDOW_BYTES];

  int start;
  int end;

  /** Reads a stream that starts at the start of a line. */
  Lines(InputStream in) {
    this.in = in;
  }

  /** Looks at the start of a file to see whether its lines end in CR alone. */
  Lines detectTerminator() throws IOException {
    while (limit < bytes.length && Bytes.find(bytes, 0, limit, '\n') == limit && !ended) {
      fill();
    }
    terminator = endsInCr(bytes, limit) ? '\r' : '\n';
    return this;
  }

  static boolean endsInCr(byte[] head, int length) {
    return Bytes.find(head, 0, length, '\n') == length
        && Bytes.find(head, 0, length, '\r') < length - 1;
  }

  /** The number of the line being read, from 1. */
  long number() {
    return number;
  }

  /** The next byte, or -1 at the end. */
  int peek() throws IOException {
    while (next == limit && !ended) {
      fill();
    }
    return next < limit ? bytes[next] & 0xFF : -1;
  }

  /** Moves to the next line, or the rest of this one. It must fit the record limit. */
  boolean next() throws IOException {
    return advance(true);
  }

  /** Like {@link #next}, but a line longer than the window comes in parts. */
  boolean nextPart() throws IOException {
    return advance(false);
  }

  /** Whether the current part is the last of its line. */
  boolean lineEnded() {
    return lineEnded;
  }

  boolean isBlank() {
    return Bytes.skipSpace(bytes, start, end) == end;
  }

  private boolean advance(boolean whole) throws IOException {
    boolean fresh = lineEnded;
    number += fresh ? 1 : 0;
    int found = Bytes.find(bytes, next, limit, terminator);
    while (found == limit && !ended) {
      int scanned = limit - next;
      if (scanned == bytes.length && !whole) {
        // The last byte stays, since it may be the CR of a CRLF.
        start = next;
        end = limit - 1;
        next = end;
        lineEnded = false;
        return true;
      }
      fill();
      found = Bytes.find(bytes, next + scanned, limit, terminator);
    }
    lineEnded = true;
    if (next == limit) {
      return false;
    }
    if (terminator == '\r' && bytes[next] == '\n' && fresh) {
      next++;
    }
    start = fresh ? Utf8.skipMark(bytes, next, found) : next;
    end = found > start && bytes[found - 1] == '\r' ? found - 1 : found;
    next = Math.min(found + 1, limit);
    return true;
  }

  private void fill() throws IOException {
    if (next > 0) {
      System.arraycopy(bytes, next, bytes, 0, limit - next);
      limit -= next;
      next = 0;
    } else if (limit == bytes.length) {
      bytes = Bytes.grow(bytes);
    }
    // NIO copies through a native buffer as large as the request.
    int count = in.read(bytes, limit, Math.min(bytes.length - limit, 4 * WINDOW_BYTES));
    ended = count < 0;
    limit += Math.max(count, 0);
  }
}
