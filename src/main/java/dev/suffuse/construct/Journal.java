package dev.suffuse.construct;

import dev.suffuse.ProgressListener;
import dev.suffuse.format.Bits;
import dev.suffuse.format.WritableStorage;
import dev.suffuse.spark.Serialization;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoints of a build. Each step's small result is stored when the step ends, and a resumed
 * build gets it back in place of running the step again. A result names files, and holds no
 * storage, whose settings may have secrets in them.
 */
final class Journal {
  private final WritableStorage storage;
  private final ProgressListener progress;
  private final Runnable fence;
  private final List<BuildResult.Stage> stages = new ArrayList<>();
  private final Set<String> replayed = new HashSet<>();
  private @Nullable String lastReplayed;
  private boolean running;

  Journal(WritableStorage storage, ProgressListener progress) {
    this(storage, progress, () -> {});
  }

  /** The fence throws if this build may no longer store or delete anything. */
  Journal(WritableStorage storage, ProgressListener progress, Runnable fence) {
    this.fence = fence;
    this.storage = storage;
    this.progress = progress;
  }

  <T extends Serializable> T step(String name, String detail, Class<T> type, Supplier<T> job) {
    return step(name, detail, type, job, result -> {});
  }

  /** A step that, once stored, may delete the files that only earlier steps needed. */
  <T extends Serializable> T step(
      String name, String detail, Class<T> type, Supplier<T> job, Consumer<T> cleanUp) {
    String file = name.replaceAll("\\W", "-");
    T stored = running ? null : read(storage, file, type);
    if (stored != null) {
      lastReplayed = name;
      replayed.add(file);
      return stored;
    }
    return timed(
        name,
        detail,
        () -> {
          T result = job.get();
          fence.run();
          write(storage, file, result);
          cleanUp.accept(result);
          return result;
        });
  }

  /** A step that is too quick, or too large, for a checkpoint. */
  <T> T timed(String name, String detail, Supplier<T> job) {
    endReplay();
    progress.stage(detail.isEmpty() ? name : name + ": " + detail);
    long start = System.nanoTime();
    T result = job.get();
    stages.add(new BuildResult.Stage(name, Duration.ofNanos(System.nanoTime() - start)));
    return result;
  }

  /** Takes no more stored steps, and says so if any was taken. */
  void endReplay() {
    if (running) {
      return;
    }
    running = true;
    if (lastReplayed != null) {
      progress.stage("resuming from the checkpoint after " + lastReplayed);
    }
    try {
      // Steps after an unreadable one rest on a result that is about to be made anew.
      for (String file : storage.list("")) {
        if (!replayed.contains(file)) {
          storage.delete(file);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The steps that ran, with their times. */
  List<BuildResult.Stage> stages() {
    return List.copyOf(stages);
  }

  boolean resumed() {
    return lastReplayed != null;
  }

  static void write(WritableStorage storage, String file, Serializable value) {
    byte[] bytes = Serialization.write(value);
    byte[] sealed = Arrays.copyOf(bytes, bytes.length + Long.BYTES);
    Bits.putLong(sealed, bytes.length, checksum(bytes, bytes.length));
    try {
      storage.write(file, sealed);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Gives null for a file that is missing, was cut by a crash, or is from another release. */
  static <T> @Nullable T read(WritableStorage storage, String file, Class<T> type) {
    byte[] sealed;
    try {
      sealed = WritableStorage.readIfPresent(storage, file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (sealed == null || sealed.length < Long.BYTES) {
      return null;
    }
    int length = sealed.length - Long.BYTES;
    if (Bits.getLong(sealed, length) != checksum(sealed, length)) {
      return null;
    }
    try {
      return type.cast(Serialization.read(sealed));
    } catch (UncheckedIOException | IllegalStateException | ClassCastException e) {
      return null;
    }
  }

  private static long checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return crc.getValue() | ((long) length << Integer.SIZE);
  }
}
