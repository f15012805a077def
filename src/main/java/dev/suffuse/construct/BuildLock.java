package dev.suffuse.construct;

import dev.suffuse.BadInputException;
import dev.suffuse.format.LocalStorage;
import dev.suffuse.format.WritableStorage;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Keeps a second build out of an output directory, and lets go when its process dies. */
final class BuildLock implements AutoCloseable {
  static final String FILE = "lock";

  private final @Nullable FileChannel channel;

  private BuildLock(@Nullable FileChannel channel) {
    this.channel = channel;
  }

  /** Takes the lock in a build's own directory inside {@code output}, which it creates. */
  static BuildLock acquire(WritableStorage directory, WritableStorage output) throws IOException {
    if (!(directory instanceof LocalStorage local)) {
      directory.write(FILE, new byte[0]);
      return new BuildLock(null);
    }
    Files.createDirectories(local.path());
    FileChannel channel =
        FileChannel.open(
            local.path().resolve(FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (channel.tryLock() == null) {
      channel.close();
      throw new BadInputException(
          "Another build is writing " + output + ". Wait for it, or choose another output.");
    }
    return new BuildLock(channel);
  }

  @Override
  public void close() throws IOException {
    if (channel != null) {
      channel.close();
    }
  }
}
