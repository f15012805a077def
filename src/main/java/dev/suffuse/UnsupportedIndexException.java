package dev.suffuse;

/** An index has a format version that this release cannot read. */
public final class UnsupportedIndexException extends RuntimeException {
  @Internal
  public UnsupportedIndexException(String message) {
    super(message);
  }
}
