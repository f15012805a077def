package dev.suffuse;

/** A file of an index is missing, cut, altered or from another build. The message names it. */
public final class DamagedIndexException extends RuntimeException {
  @Internal
  public DamagedIndexException(String message) {
    super(message);
  }
}
