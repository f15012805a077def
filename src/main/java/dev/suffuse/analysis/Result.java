package dev.suffuse.analysis;

import dev.suffuse.format.Json;
import org.jspecify.annotations.Nullable;

/**
 * What a job hands to its caller. Results are classes that only this package can make, so that a
 * later release can add figures to them. Two are equal if all their figures are.
 */
abstract class Result {
  /** All the figures, as the command prints them. */
  abstract Json toJson();

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Result && toString().equals(other.toString());
  }

  @Override
  public final int hashCode() {
    return toString().hashCode();
  }

  @Override
  public final String toString() {
    return getClass().getSimpleName() + toJson();
  }
}
