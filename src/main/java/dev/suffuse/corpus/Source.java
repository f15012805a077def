package dev.suffuse.corpus;

import dev.suffuse.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A piece while it is read: opens its bytes, names its places, and reports its faults. */
final class Source implements Closeable {
  private static final int HEAD_BYTES = 1 << 12;

  final Piece piece;
  final Format format;
  final InputOptions options;
  final Configuration hadoop;

  private final Consumer<String> skipped;
  private long linesBefore;
  private LongSupplier line = () -> 0;
  private boolean namedByPlace;
  private @Nullable InputStream stream;
  private @Nullable PushbackInputStream text;

  Source(
      Piece piece,
      Format format,
      InputOptions options,
      Configuration hadoop,
      Consumer<String> skipped) {
    this.piece = piece;
    this.format = format;
    this.options = options;
    this.hadoop = hadoop;
    this.skipped = skipped;
    linesBefore = piece.linesBefore();
  }

  /** The file's bytes as they are stored. Closing this source closes the stream. */
  InputStream raw() throws IOException {
    stream = piece.file().open(hadoop, 0);
    return stream;
  }

  /** The piece as UTF-8, still to be checked. Closing this source closes the stream. */
  PushbackInputStream text() throws IOException {
    if (text == null) {
      text = new PushbackInputStream(decode(), HEAD_BYTES);
    }
    return text;
  }

  /** The start of {@link #text}, which stays unread. */
  String head() throws IOException {
    PushbackInputStream in = text();
    byte[] head = in.readNBytes(HEAD_BYTES);
    in.unread(head);
    return Bytes.string(head, 0, head.length);
  }

  private InputStream decode() throws IOException {
    if (piece.isWhole()) {
      stream = Compression.unpack(raw(), piece.file().name());
      return TextStreams.utf8(stream, options.charset());
    }
    stream = new Seams(format, hadoop).open(piece);
    return TextStreams.transcode(stream, Charset.forName(piece.charset()));
  }

  Lines lines() throws IOException {
    Lines lines = new Lines(text());
    track(lines::number);
    return piece.isWhole() ? lines.detectTerminator() : lines;
  }

  /** Says where to ask for the line, within the piece, that a fault of the file is met on. */
  void track(LongSupplier currentLine) {
    line = currentLine;
  }

  /** The id of a record that has none. */
  String idAt(long lineInPiece) throws IOException {
    namedByPlace = true;
    return piece.file().name() + ":" + lineInFile(lineInPiece);
  }

  boolean namedByPlace() {
    return namedByPlace;
  }

  /** Reports a bad record, and returns if errors are skipped. */
  void reject(long lineInPiece, Malformed fault) throws IOException {
    report(place(lineInPiece), fault);
  }

  /** Reports a fault that nothing more can be read after, and returns if errors are skipped. */
  void abandon(Malformed fault) throws IOException {
    String place = place(line.getAsLong());
    report(options.skipErrors && !place.isEmpty() ? place + " and all after it" : place, fault);
  }

  private String place(long lineInPiece) throws IOException {
    String unit = format == Format.PARQUET ? "row " : "line ";
    return lineInPiece == 0 ? "" : unit + lineInFile(lineInPiece);
  }

  private void report(String place, Malformed fault) {
    String file = piece.file().path();
    if (!options.skipErrors) {
      throw new BadInputException(
          "%s: %s. To go on without it, use --on-error skip."
              .formatted(place.isEmpty() ? file : file + ", " + place, fault.reason()));
    }
    skipped.accept(
        "{\"file\":%s,\"place\":%s,\"reason\":%s}"
            .formatted(
                JsonStrings.quote(file),
                JsonStrings.quote(place.isEmpty() ? "whole file" : place),
                JsonStrings.quote(fault.reason())));
  }

  /** Counts the lines before the piece only now, if the plan did not expect to need them. */
  private long lineInFile(long lineInPiece) throws IOException {
    if (linesBefore == Piece.UNCOUNTED) {
      Piece before = new Piece(piece.file(), 0, piece.start(), 0, piece.charset());
      linesBefore = new Seams(format, hadoop).countLines(before);
    }
    return linesBefore + lineInPiece;
  }

  @Override
  public void close() throws IOException {
    if (stream != null) {
      stream.close();
      stream = null;
    }
  }
}
