package dev.suffuse.corpus;

import dev.suffuse.BadInputException;

/** A fault of the input, with its remedy. Whoever catches it knows the file and the place. */
final class Malformed extends RuntimeException {
  private final String reason;
  private final boolean endsFile;

  Malformed(String reason) {
    this(reason, false);
  }

  private Malformed(String reason, boolean endsFile) {
    super(reason, null, false, false);
    this.reason = reason;
    this.endsFile = endsFile;
  }

  /** A fault of the stream under a reader, which cannot be read on. */
  static Malformed ofStream(String reason) {
    return new Malformed(reason, true);
  }

  String reason() {
    return reason;
  }

  boolean endsFile() {
    return endsFile;
  }

  /** The error for a place where skipping is no option. */
  BadInputException in(String place) {
    return new BadInputException(place + ": " + reason + ".");
  }
}
