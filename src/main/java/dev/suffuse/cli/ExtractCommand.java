package dev.suffuse.cli;

import dev.suffuse.BadInputException;
import dev.suffuse.format.Json;
import dev.suffuse.query.Document;
import dev.suffuse.query.SuffixIndex;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code suffuse extract}. It prints a document in pieces, so that any size fits any heap. */
@Command(name = "extract", description = "Print documents as JSON Lines.")
final class ExtractCommand implements Action {
  /** What JSON lets into a string as it is, and a terminal might obey. */
  private static final Pattern STEERING =
      Pattern.compile("[\\x7f-\\x9f\\u202a-\\u202e\\u2066-\\u2069]");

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
            "There is no document %d. The index has %d, numbered from 0."
                .formatted(number, open.documents()));
      }
      long end = number == null ? open.documents() : number + 1;
      for (long next = number == null ? 0 : number; next < end; next++) {
        print(open, open.document(next), console);
      }
    }
  }

  /** A document's metadata as JSON that is safe to print. */
  static Optional<String> metadata(Document document) {
    return document
        .metadata()
        .map(STEERING::matcher)
        .map(found -> found.replaceAll(c -> "\\\\u%04x".formatted((int) c.group().charAt(0))));
  }

  private static void print(SuffixIndex open, Document document, Console console) {
    console.print("{\"doc\":" + document.number() + ",\"id\":" + Json.write(document.id()));
    new JsonText(open, document, 0, document.length()).print(console);
    metadata(document).ifPresent(fields -> console.print(",\"metadata\":" + fields));
    console.line("}");
  }
}
