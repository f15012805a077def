package dev.suffuse.corpus;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Holds a document back until it is known to be whole: in memory, and past that on local disk. */
final class Spool implements Closeable {
  private final byte[] memory = new byte[1 << 20];
  private int length;
  private @Nullable FileChannel disk;

  void add(byte[] bytes, int from, int to) throws IOException {
    for (int at = from; at < to; ) {
      if (length == memory.length) {
        spill();
      }
      int count = Math.min(to - at, memory.length - length);
      System.arraycopy(bytes, at, memory, length, count);
      length += count;
      at += count;
    }
  }

  /** Hands over everything as arrays and their lengths. */
  void replay(ObjIntConsumer<byte[]> reader) throws IOException {
    if (disk == null) {
      reader.accept(memory, length);
    } else {
      FileChannel file = spill().position(0);
      ByteBuffer block = ByteBuffer.wrap(memory);
      while (file.read(block.clear()) >= 0) {
        reader.accept(memory, block.position());
      }
    }
  }

  private FileChannel spill() throws IOException {
    if (disk == null) {
      disk =
          FileChannel.open(
              Files.createTempFile("suffuse-document", null),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    for (ByteBuffer block = ByteBuffer.wrap(memory, 0, length); block.hasRemaining(); ) {
      disk.write(block);
    }
    length = 0;
    return disk;
  }

  /** Drops what is held. The spool can be used again. */
  @Override
  public void close() throws IOException {
    length = 0;
    if (disk != null) {
      disk.close();
      disk = null;
    }
  }
}
