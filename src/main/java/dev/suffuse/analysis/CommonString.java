package dev.suffuse.analysis;

import java.io.Serializable;

/** A string that enough documents hold: the first symbols of the suffix at a rank. */
record CommonString(long length, long rank) implements Serializable {
  static final CommonString NOTHING = new CommonString(0, 0);

  /** The longer one, or else the one that sorts first. */
  CommonString orBetter(CommonString other) {
    return other.length > length || (other.length == length && other.rank < rank) ? other : this;
  }
}
