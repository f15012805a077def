package dev.suffuse.construct.sort;

import dev.suffuse.Internal;

/** Tells a sort which records need no order among themselves, which spares it the work. */
@Internal
public interface Ties {
  /** Every record has its own place. */
  Ties NONE = () -> Integer.MAX_VALUE;

  /** The leading bytes that tied records share. The rest make each record distinct. */
  int tupleBytes();

  /** Whether the records with this one's tuple are tied, or else are ordered by the rest. */
  default boolean isTied(byte[] records, int at) {
    return true;
  }
}
