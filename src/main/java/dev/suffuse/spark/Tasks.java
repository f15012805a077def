package dev.suffuse.spark;

import dev.suffuse.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What code inside a task may ask of the engine that runs it. */
@Internal
public final class Tasks {
  private record Running(Runnable killCheck, List<AutoCloseable> open) {}

  private static final ThreadLocal<@Nullable Running> CURRENT = new ThreadLocal<>();

  private Tasks() {}

  /**
   * A name for a file that one attempt at a task writes. It is random, because Spark's attempt ids
   * repeat when a killed job is run again.
   */
  public static String attemptName(int task) {
    String digits = Integer.toString(task);
    String padding = "0".repeat(Math.max(0, 5 - digits.length()));
    return padding + digits + "-" + UUID.randomUUID().toString().substring(24);
  }

  /** Closes something when the task ends, however it ends. */
  public static <T extends AutoCloseable> T closeAtEnd(T resource) {
    Objects.requireNonNull(CURRENT.get(), "no task is running").open().add(resource);
    return resource;
  }

  /** Throws if the job has failed or another attempt has won. */
  public static void stopIfKilled() {
    Running task = CURRENT.get();
    if (task != null) {
      task.killCheck().run();
    }
  }

  static void begin(Runnable killCheck) {
    CURRENT.set(new Running(killCheck, new ArrayList<>()));
  }

  static void end() {
    Running task = CURRENT.get();
    CURRENT.remove();
    for (AutoCloseable resource : task == null ? List.<AutoCloseable>of() : task.open()) {
      try {
        resource.close();
      } catch (Exception e) {
        throw new IllegalStateException("A task could not close a file.", e);
      }
    }
  }
}
