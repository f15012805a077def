package dev.suffuse.cli;

import dev.suffuse.BadInputException;
import dev.suffuse.query.SuffixIndex;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The pattern of a query command, which follows the index. */
final class PatternMixin {
  @Parameters(
      index = "0+",
      arity = "0..1",
      paramLabel = "PATTERN",
      description = "The text to find. Put -- before one that starts with a dash.")
  private @Nullable String text;

  @Option(
      names = "--tokens",
      paramLabel = "IDS",
      description = "The pattern as token ids, such as 464,3290.")
  private @Nullable String tokens;

  @Option(names = "--hex", description = "Patterns are bytes in hexadecimal, such as 7f454c46.")
  private boolean hex;

  boolean isGiven() {
    return text != null || tokens != null;
  }

  /** The symbols to search for. The empty text gives none. */
  int[] symbols(SuffixIndex index) {
    if (tokens != null) {
      if (text != null || hex) {
        throw new BadInputException("--tokens is the whole pattern. Leave out any other.");
      }
      return Patterns.parseTokens(index, tokens);
    }
    if (text == null) {
      throw new BadInputException("No pattern is given. Put one after the index.");
    }
    return hex ? Patterns.parseHex(index, text) : Patterns.encode(index, text);
  }

  /** The symbols of a line of a file, or of a continuation, which is written as the pattern is. */
  int[] symbolsOfLine(SuffixIndex index, String line) {
    if (hex) {
      return Patterns.parseHex(index, line);
    }
    return tokens == null && Patterns.hasText(index)
        ? Patterns.encode(index, line)
        : Patterns.parseTokens(index, line);
  }
}
