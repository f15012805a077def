package dev.suffuse.cli;

import dev.suffuse.BadInputException;
import dev.suffuse.format.Json;
import dev.suffuse.query.Context;
import dev.suffuse.query.Match;
import dev.suffuse.query.SuffixIndex;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code suffuse locate}. */
@Command(
    name = "locate",
    description = "List the matches of a pattern, in the order of their suffixes.")
final class LocateCommand implements Action {
  @Mixin private IndexMixin index;
  @Mixin private PatternMixin pattern;

  @Option(names = "--limit", paramLabel = "N", description = "Stop after N matches (default: all).")
  private long limit = Long.MAX_VALUE;

  @Option(names = "--context", paramLabel = "N", description = "Show N symbols on either side.")
  private @Nullable Integer context;

  @Option(names = "--json", description = "Print a JSON object for each match.")
  private boolean json;

  @Override
  public void run(Console console) {
    if (limit < 0 || (context != null && context < 0)) {
      throw new BadInputException("--limit and --context must not be negative.");
    }
    try (SuffixIndex open = index.open()) {
      int[] symbols = pattern.symbols(open);
      open.locate(symbols)
          .limit(limit)
          .forEach(match -> console.line(row(open, match, symbols.length)));
    }
  }

  private String row(SuffixIndex open, Match match, int length) {
    Context around = context == null ? null : open.context(match, length, context);
    if (json) {
      Json row =
          new Json()
              .put("doc", match.document())
              .put("id", match.id())
              .put("offset", match.offset());
      if (around != null) {
        row.put("before", around.before())
            .put("match", around.match())
            .put("after", around.after());
      }
      return row.toString();
    }
    String place = match.document() + "\t" + Console.escape(match.id()) + "\t" + match.offset();
    return around == null
        ? place
        : place + "\t" + Console.escape(around.before() + around.match() + around.after());
  }
}
