package dev.suffuse.corpus.ids;

import dev.suffuse.corpus.streams.Malformed;
import dev.suffuse.corpus.streams.Window;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** Reads integers of one type from a stream, one after another. */
final class IdStream implements Closeable {
  private final InputStream in;
  private final IdType type;
  private final ByteBuffer block;

  IdStream(InputStream in, IdType type) {
    this.in = in;
    this.type = type;
    // The array has a word to spare, as each id is read as a whole word.
    block = ByteBuffer.allocate(Window.BYTES + Long.BYTES).slice(0, Window.BYTES).limit(0);
  }

  IdType type() {
    return type;
  }

  boolean hasNext() throws IOException {
    return block.remaining() >= type.bytes() || fill();
  }

  long next() throws IOException {
    if (!hasNext()) {
      throw cut();
    }
    long id = type.idAt(block.array(), block.position());
    block.position(block.position() + type.bytes());
    return id;
  }

  /**
   * Takes ids that are already in memory, much faster than {@link #next} does, and counts them. It
   * stops before a given id, and before any that does not fit 32 bits.
   */
  int takeBefore(long stop, int[] into, int at, int most) {
    byte[] bytes = block.array();
    int start = block.position();
    int size = type.bytes();
    int limit = Math.min(most, block.remaining() / size);
    int count = 0;
    for (; count < limit; count++) {
      long id = type.idAt(bytes, start + count * size);
      if (id == stop || id >>> Integer.SIZE != 0) {
        break;
      }
      into[at + count] = (int) id;
    }
    block.position(start + count * size);
    return count;
  }

  private boolean fill() throws IOException {
    block.compact();
    for (int count = 0; count >= 0 && block.position() < type.bytes(); ) {
      count = in.read(block.array(), block.position(), block.remaining());
      block.position(block.position() + Math.max(count, 0));
    }
    if (block.flip().hasRemaining() && block.remaining() < type.bytes()) {
      throw cut();
    }
    return block.hasRemaining();
  }

  private static Malformed cut() {
    return Malformed.ofStream("the file ends before this document does. Download it again");
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
