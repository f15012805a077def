package dev.suffuse.cli;

import dev.suffuse.BadInputException;
import dev.suffuse.query.SuffixIndex;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** The pattern of a query command, which follows the index. */
final class PatternMixin {
  @Parameters(
      index = "0+",
      arity = "0..1",
      paramLabel = "PATTERN",
      description = "The text to find. Put -- before one that starts with a dash.")
  private @Nullable String text;

  boolean isGiven() {
    return text != null;
  }

  /** The symbols to search for. The empty text gives none. */
  int[] symbols(SuffixIndex index) {
    if (text == null) {
      throw new BadInputException("No pattern is given. Put one after the index.");
    }
    return Patterns.encode(index, text);
  }
}
