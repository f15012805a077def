package dev.suffuse.analysis;

import java.io.Serializable;

/** A string that enough documents hold: the first symbols of the suffix at a rank. */
record Shared(long length, long rank) implements Serializable {
  static final Shared NOTHING = new Shared(0, 0);

  /** The longer one, or else the one that sorts first. */
  Shared orBetter(Shared other) {
    return other.length > length || (other.length == length && other.rank < rank) ? other : this;
  }
}
