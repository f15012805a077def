package dev.suffuse.analysis;

import java.io.Serializable;

/** The ranks, positions or documents from one up to another, which is left out. */
record Range(long from, long to) implements Serializable {
  /** The size of a range that is one task's share. */
  int size() {
    return Math.toIntExact(to - from);
  }
}
