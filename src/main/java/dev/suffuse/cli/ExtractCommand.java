package dev.suffuse.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.suffuse.BadInputException;
import dev.suffuse.format.Json;
import dev.suffuse.query.Document;
import dev.suffuse.query.SuffixIndex;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code suffuse extract}. It prints a document in pieces, so that any size fits any heap. */
@Command(name = "extract", description = "Print documents as JSON Lines.")
final class ExtractCommand implements Action {
  /** A multiple of three, so that pieces of Base64 need no padding. */
  private static final int PIECE = 3 << 14;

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
    if (Patterns.hasText(open)) {
      console.print(",\"text\":\"");
      if (!printText(open, document, console)) {
        console.print("\",\"base64\":\"");
        for (long from = 0; from < document.length(); from += PIECE) {
          console.print(Base64.getEncoder().encodeToString(bytes(open, document, from)));
        }
      }
      console.print("\"");
    }
    if (open.symbolBytes() > 1) {
      console.print(",\"tokens\":[");
      for (long from = 0; from < document.length(); from += PIECE) {
        int[] tokens = document.symbols(from, end(document, from));
        console.print((from == 0 ? "" : ",") + Patterns.ids(tokens));
      }
      console.print("]");
    }
    metadata(document).ifPresent(fields -> console.print(",\"metadata\":" + fields));
    console.line("}");
  }

  /** Returns whether the text is exact, which it is unless some bytes were not UTF-8. */
  private static boolean printText(SuffixIndex open, Document document, Console console) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.allocate(0);
    boolean exact = true;
    for (long from = 0; from < document.length(); from += PIECE) {
      byte[] piece = bytes(open, document, from);
      in = ByteBuffer.allocate(in.remaining() + piece.length).put(in).put(piece).flip();
      CharBuffer text = CharBuffer.allocate(in.remaining());
      boolean last = end(document, from) == document.length();
      CoderResult result = decoder.decode(in, text, last);
      while (result.isError()) {
        in.position(in.position() + result.length());
        text.put(decoder.replacement());
        exact = false;
        result = decoder.decode(in, text, last);
      }
      StringBuilder escaped = new StringBuilder(text.position());
      Json.escape(text.flip().toString(), escaped);
      console.print(escaped);
    }
    return exact;
  }

  private static byte[] bytes(SuffixIndex open, Document document, long from) {
    return open.symbolBytes() == 1
        ? document.bytes(from, end(document, from))
        : Patterns.bytes(open, document.symbols(from, end(document, from)));
  }

  private static long end(Document document, long from) {
    return Math.min(document.length(), from + PIECE);
  }
}
