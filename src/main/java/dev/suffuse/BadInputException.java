package dev.suffuse;

/** An argument, a path or an input file is wrong. The message names the cause and the remedy. */
public final class BadInputException extends IllegalArgumentException {
  @Internal
  public BadInputException(String message) {
    super(message);
  }

  @Internal
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
