package dev.suffuse.corpus;

/** A fault of the input, with its remedy. Whoever catches it knows the file and the place. */
final class Malformed extends RuntimeException {
  private final String reason;

  Malformed(String reason) {
    super(reason, null, false, false);
    this.reason = reason;
  }

  String reason() {
    return reason;
  }
}
