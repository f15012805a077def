package dev.suffuse.spark;

import dev.suffuse.Internal;

/** Finds the cause that a user can act on inside the exception of a failed Spark job. */
@Internal
public final class Failures {
  private Failures() {}

  /** One of our own exceptions if a task threw it, or else the failure as it is. */
  public static RuntimeException unwrap(Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof RuntimeException ours
          && cause.getClass().getName().startsWith("dev.suffuse.")) {
        return ours;
      }
    }
    return failure instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(failure.getMessage(), failure);
  }
}
