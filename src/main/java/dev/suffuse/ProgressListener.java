package dev.suffuse;

/** Hears how a job is going. Calls come from any thread, and should return quickly. */
@FunctionalInterface
public interface ProgressListener {
  /** Ignores everything. */
  ProgressListener NONE = description -> {};

  /** A new stage has begun. The description is for people, and may change between releases. */
  void stage(String description);

  /** So many tasks of the running Spark job have ended. */
  default void tasks(long done, long total) {}
}
