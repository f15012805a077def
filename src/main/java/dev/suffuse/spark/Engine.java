package dev.suffuse.spark;

import dev.suffuse.Internal;
import java.util.List;

/** Runs the stages of an {@link Exchange}. */
@Internal
public interface Engine extends AutoCloseable {
  /** Gives the bytes of the last stage's messages, in task order. */
  List<byte[]> run(List<Stage> stages);

  /** How many tasks run at once. */
  int cores();

  /** The heap that one task can count on. */
  long taskMemory();

  /** The bytes that went between stages so far. */
  long shuffledBytes();

  @Override
  void close();
}
