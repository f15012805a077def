package dev.suffuse.cli;

import dev.suffuse.BadInputException;
import dev.suffuse.format.Json;
import dev.suffuse.query.Document;
import dev.suffuse.query.SuffixIndex;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code suffuse extract}. */
@Command(name = "extract", description = "Print documents as JSON Lines.")
final class ExtractCommand implements Action {
  @Mixin private IndexMixin index;

  @Option(
      names = "--doc",
      paramLabel = "N",
      description = "Only the document with this number (default: all).")
  private @Nullable Long number;

  @Option(names = "--json", description = "Changes nothing: the output is always JSON.")
  boolean json;

  @Override
  public void run(Console console) {
    try (SuffixIndex open = index.open()) {
      if (number != null && (number < 0 || number >= open.documents())) {
        throw new BadInputException(
            "There is no document "
                + number
                + ". The index has "
                + open.documents()
                + ", numbered from 0.");
      }
      long end = number == null ? open.documents() : number + 1;
      for (long next = number == null ? 0 : number; next < end; next++) {
        Document document = open.document(next);
        console.line(
            new Json().put("doc", next).put("id", document.id()).put("text", document.text()));
      }
    }
  }
}
