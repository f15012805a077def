package dev.suffuse.corpus;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** Cuts large files into pieces, and gathers small files, so that splits are of like size. */
record Splitter(Format format, InputOptions options, Configuration hadoop, long splitBytes) {
  /** What opening a file costs, in bytes that could be read meanwhile. */
  private static final int OPEN_COST = 512;

  List<List<Piece>> split(List<InputFile> files, Corpus.Runner runner) throws IOException {
    List<Piece> pieces = new ArrayList<>();
    List<Integer> counted = new ArrayList<>();
    for (InputFile file : files) {
      List<Piece> cut = file.size() > splitBytes ? cut(file) : List.of(Piece.whole(file));
      if (cut.size() > 1 && needsLines(file)) {
        for (int i = 0; i < cut.size() - 1; i++) {
          counted.add(pieces.size() + i);
        }
      }
      pieces.addAll(cut);
    }
    countLines(pieces, counted, runner);
    return gather(pieces);
  }

  private List<Piece> cut(InputFile file) throws IOException {
    List<Piece> whole = List.of(Piece.whole(file));
    if (format.isWholeFile()) {
      return whole;
    }
    byte[] head;
    try (InputStream in = file.open(hadoop, 0)) {
      head = in.readNBytes(Lines.WINDOW_BYTES);
    } catch (Malformed e) {
      // The task that reads the file reports it.
      return whole;
    }
    TextStreams.Start start = TextStreams.start(head, options.charset());
    if (Compression.of(head) != null
        || Compression.isNamed(file.name())
        || !keepsAscii(start.charset())
        || Lines.endsInCr(head, head.length)
        || !hasSeams(Bytes.string(head, start.markBytes(), head.length))) {
      return whole;
    }
    List<Piece> pieces = new ArrayList<>();
    long count = (file.size() - 1) / splitBytes + 1;
    long step = (file.size() - 1) / count + 1;
    for (long from = 0; from < file.size(); from += step) {
      long to = Math.min(from + step, file.size());
      pieces.add(
          new Piece(file, from, to, from == 0 ? 0 : Piece.UNCOUNTED, start.charset().name()));
    }
    return pieces;
  }

  private boolean hasSeams(String head) {
    return switch (format) {
      case JSONL -> !head.isBlank() && JsonReader.isByLine(head);
      case LINES, FASTA -> true;
      default -> false;
    };
  }

  /** Whether a byte that looks like ASCII always is that character. */
  private static boolean keepsAscii(Charset charset) {
    String marks = "\n\r>@+\",;\t|";
    return charset.equals(StandardCharsets.UTF_8)
        || (charset.canEncode()
            && charset.newEncoder().maxBytesPerChar() == 1
            && new String(marks.getBytes(StandardCharsets.US_ASCII), charset).equals(marks));
  }

  /** Line numbers cost a pass over the file, so they are counted only if they will be used. */
  private boolean needsLines(InputFile file) throws IOException {
    if (options.skipErrors) {
      return true;
    }
    FirstRecord first = FirstRecord.of(file, format, options, hadoop);
    return first != null && first.namedByPlace();
  }

  private void countLines(List<Piece> pieces, List<Integer> counted, Corpus.Runner runner) {
    if (counted.isEmpty()) {
      return;
    }
    List<Corpus.Count> tasks = new ArrayList<>();
    counted.forEach(index -> tasks.add(new LineCount(pieces.get(index), format)));
    long[] lines = runner.run(tasks);
    for (int task = 0; task < lines.length; task++) {
      int index = counted.get(task);
      long before = pieces.get(index).linesBefore() + lines[task];
      pieces.set(index + 1, pieces.get(index + 1).after(before));
    }
  }

  private record LineCount(Piece piece, Format format) implements Corpus.Count {
    @Override
    public long run(Configuration hadoop) throws IOException {
      return new Seams(format, hadoop).countLines(piece);
    }
  }

  private List<List<Piece>> gather(List<Piece> pieces) {
    List<List<Piece>> splits = new ArrayList<>();
    long room = -1;
    for (Piece piece : pieces) {
      long cost = Corpus.unpackedBytes(piece, format) + OPEN_COST;
      if (cost > room) {
        splits.add(new ArrayList<>());
        room = splitBytes;
      }
      splits.get(splits.size() - 1).add(piece);
      room -= cost;
    }
    return splits;
  }
}
