package dev.suffuse.cli;

import dev.suffuse.BadInputException;
import dev.suffuse.format.Json;
import dev.suffuse.query.SuffixIndex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code suffuse count}. */
@Command(name = "count", description = "Count the occurrences of patterns, overlapping ones too.")
final class CountCommand implements Action {
  @Mixin private IndexMixin index;
  @Mixin private PatternMixin pattern;

  @Option(
      names = "--patterns",
      paramLabel = "FILE",
      description = "A file with a pattern on each line.")
  private @Nullable Path file;

  @Option(names = "--json", description = "Print a JSON object for each pattern.")
  private boolean json;

  @Override
  public void run(Console console) throws IOException {
    if (pattern.isGiven() == (file != null)) {
      throw new BadInputException("Give either a pattern or --patterns FILE.");
    }
    try (SuffixIndex open = index.open()) {
      if (file == null) {
        print(open.count(pattern.symbols(open)), console);
        return;
      }
      for (String line : Files.readAllLines(file)) {
        print(open.count(Patterns.encode(open, line)), console);
      }
    }
  }

  private void print(long count, Console console) {
    console.line(json ? new Json().put("count", count) : count);
  }
}
