package dev.suffuse.spark;

import dev.suffuse.Internal;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Packs a task's records into messages, one open for each channel. A record is never cut. */
@Internal
public final class Outbox {
  private static final int OPEN_BYTES = 1 << 20;
  private static final int MIN_MESSAGE_BYTES = 16 << 10;
  private static final int MAX_MESSAGE_BYTES = 64 << 10;

  private final @Nullable MessageWriter[] writers;
  private final int messageBytes;
  private final Deque<Message> ready = new ArrayDeque<>();

  Outbox(int channels) {
    writers = new MessageWriter[channels];
    messageBytes =
        Math.max(
            MIN_MESSAGE_BYTES, Math.min(MAX_MESSAGE_BYTES, OPEN_BYTES / Math.max(1, channels)));
  }

  /** The writer for one record of at most {@code maxBytes}. */
  public MessageWriter to(int channel, int maxBytes) {
    MessageWriter writer = writers[channel];
    return writer != null && writer.hasRoom(maxBytes) ? writer : makeRoom(channel, maxBytes);
  }

  private MessageWriter makeRoom(int channel, int maxBytes) {
    MessageWriter writer = writers[channel];
    if (writer == null) {
      writer = new MessageWriter();
      writers[channel] = writer;
    }
    if (writer.size() > 0 && writer.size() + maxBytes > messageBytes) {
      ready.add(new Message(channel, writer.cut()));
    }
    writer.grow(maxBytes, messageBytes);
    return writer;
  }

  /** Sends a small object, such as a task's summary, as a message of its own. */
  public void sendObject(int channel, Object value) {
    byte[] bytes = Serialization.write(value);
    ready.add(new Message(channel, Arrays.copyOf(bytes, bytes.length + Long.BYTES)));
  }

  /** The messages of some work, which is done as they are taken. */
  Iterator<Message> drain(Steps work) {
    return new Iterator<>() {
      private boolean working = true;
      private int flushed;

      @Override
      public boolean hasNext() {
        while (ready.isEmpty() && working) {
          Tasks.stopIfKilled();
          working = work.next();
        }
        for (; ready.isEmpty() && flushed < writers.length; flushed++) {
          MessageWriter writer = writers[flushed];
          if (writer != null && writer.size() > 0) {
            ready.add(new Message(flushed, writer.cut()));
          }
          writers[flushed] = null;
        }
        return !ready.isEmpty();
      }

      @Override
      public Message next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return ready.remove();
      }
    };
  }
}
