package dev.suffuse.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** A file of JSON Lines that is written in pieces, so that a line can be larger than the heap. */
final class JsonLinesPart implements Closeable {
  private static final int FLUSH_CHARS = 1 << 15;

  private final OutputStream out;
  private final StringBuilder pending = new StringBuilder();

  JsonLinesPart(OutputStream out) {
    this.out = out;
  }

  /** Where to append the next piece, which must be of whole characters. */
  StringBuilder next() {
    if (pending.length() >= FLUSH_CHARS) {
      flush();
    }
    return pending;
  }

  private void flush() {
    try {
      out.write(pending.toString().getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    pending.setLength(0);
  }

  /** Writes what is pending. The stream stays open. */
  @Override
  public void close() {
    flush();
  }
}
