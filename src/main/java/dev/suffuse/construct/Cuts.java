package dev.suffuse.construct;

import dev.suffuse.format.Bits;
import dev.suffuse.spark.Channels;
import java.io.Serializable;

/**
 * Cuts a range into parts of one size, a task each, and each part into slices that fit a task's
 * memory, a channel each.
 */
record Cuts(long length, long partSize, long sliceSize) implements Serializable {
  /** Parts that are one slice each. */
  static Cuts of(long length, long partSize) {
    return new Cuts(length, partSize, partSize);
  }

  int parts() {
    return Math.toIntExact(Bits.ceilDiv(length, partSize));
  }

  int slicesPerPart() {
    return Math.toIntExact(Bits.ceilDiv(Math.min(length, partSize), sliceSize));
  }

  Channels channels() {
    return new Channels(parts(), slicesPerPart());
  }

  /** The slice that holds an index. */
  int sliceOf(long index) {
    return (int) (index / partSize * slicesPerPart() + index % partSize / sliceSize);
  }

  long start(int slice) {
    int perPart = slicesPerPart();
    return Math.min(length, (slice / perPart) * partSize + (slice % perPart) * sliceSize);
  }

  long end(int slice) {
    return start(slice + 1);
  }
}
