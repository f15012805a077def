package dev.suffuse.corpus;

import dev.suffuse.BadInputException;
import dev.suffuse.Internal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.function.ObjLongConsumer;

/** Reads a pattern a line, however the file was saved. Loads without Hadoop. */
@Internal
public final class PatternFile {
  private PatternFile() {}

  /**
   * Gives each line that is not empty to the action, with its number. Spaces are part of a pattern.
   *
   * @throws BadInputException with the name and the line, if either the file or the action objects
   */
  public static void forEach(
      InputStream saved, String name, String encoding, ObjLongConsumer<String> action)
      throws IOException {
    InputStream text = TextStreams.utf8(saved, TextStreams.charset(encoding));
    byte[] head = text.readNBytes(Window.BYTES);
    if (Compression.of(head) != null) {
      throw new BadInputException(name + " is compressed. Unpack it into a pipe: --patterns -");
    }
    InputStream all = new SequenceInputStream(new ByteArrayInputStream(head), text);
    Lines lines = new Lines(all, head.length, Lines.terminator(head));
    try {
      while (lines.next()) {
        if (!lines.lineEnded()) {
          throw new Malformed("the line is over the limit of 512 MiB. Give a pattern a line");
        }
        if (Utf8.validEnd(lines.bytes, lines.start, lines.end) < lines.end) {
          throw new Malformed(
              "it is not valid " + encoding + ". Name the encoding, as in --encoding windows-1252");
        }
        if (lines.start < lines.end) {
          action.accept(Bytes.string(lines.bytes, lines.start, lines.end), lines.number());
        }
      }
    } catch (Malformed fault) {
      throw fault.in(name + ", line " + lines.number());
    } catch (BadInputException e) {
      throw new BadInputException(name + ", line " + lines.number() + ": " + e.getMessage(), e);
    }
  }
}
