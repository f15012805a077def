package dev.suffuse.cli;

import dev.suffuse.BadInputException;
import dev.suffuse.format.Coding;
import dev.suffuse.format.Locations;
import dev.suffuse.query.IndexGroup;
import dev.suffuse.query.Span;
import dev.suffuse.query.SpanSearch;
import dev.suffuse.query.SuffixIndex;
import dev.suffuse.strings.Text;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code suffuse match}. */
@Command(name = "match", description = "List the maximal spans of a text that the corpus holds.")
final class MatchCommand implements Action {
  /** More than the heap that one byte of a file takes on its way to symbols. */
  private static final int HEAP_PER_BYTE = 24;

  @Mixin private IndexMixin index;
  @Mixin private PatternMixin pattern;
  @Mixin private AlsoMixin also;

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description = "A UTF-8 file with the text, or - for standard input.")
  private @Nullable String file;

  @Option(
      names = "--min-length",
      paramLabel = "L",
      description = "Only spans of at least L symbols (default: 1).")
  private long minLength = 1;

  @Option(names = "--json", description = "Print a JSON object for each span.")
  private boolean json;

  @Override
  public void run(Console console) throws IOException {
    if (pattern.isGiven() == (file != null)) {
      throw new BadInputException("Give either a text or --file FILE.");
    }
    try (IndexGroup group = also.open(index)) {
      SuffixIndex first = Patterns.first(group);
      int[] text = file == null ? pattern.symbols(first) : symbols(first, file);
      SpanSearch.of(group)
          .spans(text, minLength)
          .forEach(span -> console.line(row(span, excerpt(first, text, span))));
    }
  }

  private int[] symbols(SuffixIndex first, String name) throws IOException {
    byte[] content = name.equals("-") ? System.in.readAllBytes() : read(name);
    Coding.Kind kind = Patterns.coding(first).kind();
    if (kind == Coding.Kind.BINARY) {
      return Text.of(content).toInts();
    }
    try {
      String text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(content)).toString();
      text = text.startsWith("\uFEFF") ? text.substring(1) : text;
      boolean sequence = kind == Coding.Kind.SEQUENCE;
      if (sequence && (text.startsWith(">") || text.startsWith("@"))) {
        throw new BadInputException(
            name + " starts with a header. Give bare letters, or use overlap for FASTA and FASTQ.");
      }
      return pattern.symbolsOfLine(first, sequence ? text.replaceAll("\\s", "") : text);
    } catch (CharacterCodingException e) {
      throw new BadInputException(
          name + " is not UTF-8. Convert it, or use overlap with --encoding.", e);
    }
  }

  private static byte[] read(String name) throws IOException {
    Path path = Locations.localPath(name);
    if (Files.isDirectory(path) || !Files.isReadable(path)) {
      throw new BadInputException("Cannot read the file " + name + ". Check the path.");
    }
    long fitting = Math.min(Text.MAX_LENGTH, Runtime.getRuntime().maxMemory() / HEAP_PER_BYTE);
    if (Files.size(path) > fitting) {
      throw new BadInputException(name + " is too large for this heap. Use overlap instead.");
    }
    return Files.readAllBytes(path);
  }

  /** A span's text, less the characters that it holds only a part of. */
  private static String excerpt(SuffixIndex first, int[] text, Span span) {
    int from = (int) span.start();
    int to = (int) span.end();
    if (Patterns.coding(first).kind() == Coding.Kind.TEXT) {
      while (from < to && (text[from] & 0xC0) == 0x80) {
        from++;
      }
      while (from < to && to < text.length && (text[to] & 0xC0) == 0x80) {
        to--;
      }
    }
    return Patterns.decode(first, Arrays.copyOfRange(text, from, to));
  }

  private String row(Span span, String text) {
    if (json) {
      return span.toJson().put("text", text).toString();
    }
    return String.join(
        "\t",
        Long.toString(span.start()),
        Long.toString(span.end()),
        Long.toString(span.count()),
        Long.toString(span.source().document()),
        Console.escape(span.source().id()),
        Long.toString(span.source().offset()),
        Console.escape(text));
  }
}
