package dev.suffuse.corpus;

import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;

/** Cuts JSON into records: a line each, or the objects of an array or a pretty-printed file. */
final class JsonReader {
  private static final Pattern NOT_BY_LINE = Pattern.compile("\\s*+(\\[|\\{[ \\t]*[\\r\\n])");

  private final InputStream in;
  private byte[] bytes = new byte[Lines.WINDOW_BYTES];
  private int start;
  private int at;
  private int limit;
  private long line = 1;

  private JsonReader(InputStream in) {
    this.in = in;
  }

  /** Whether a file that starts so has a record a line. */
  static boolean isByLine(String head) {
    return !NOT_BY_LINE.matcher(head).lookingAt();
  }

  static void read(Source source, Documents out) throws IOException {
    JsonRecord record = new JsonRecord(source, out);
    if (source.piece.isWhole() && !isByLine(source.head())) {
      new JsonReader(source.text()).readObjects(source, record);
      return;
    }
    Lines lines = source.lines();
    while (lines.next()) {
      if (!lines.isBlank()) {
        record.read(lines.bytes, lines.start, lines.end, lines.number());
      }
    }
  }

  private void readObjects(Source source, JsonRecord record) throws IOException {
    source.track(() -> line);
    boolean array = accept('[');
    if (!array || !accept(']')) {
      do {
        if (skipSpace() != '{') {
          throw broken("an object should start here");
        }
        long first = line;
        skipObject();
        record.read(bytes, start, at, first);
      } while (array ? accept(',') : skipSpace() >= 0);
      if (array && !accept(']')) {
        throw broken("a comma or the array's end should be here");
      }
    }
    if (skipSpace() >= 0) {
      throw broken("more follows the array");
    }
  }

  /** Finds only where the object ends; whether it is well formed is for the parser. */
  private void skipObject() throws IOException {
    int depth = 0;
    do {
      int value = take();
      if (value == '"') {
        skipString();
      } else if (value == '{' || value == '[') {
        if (++depth > JsonRecord.DEPTH_LIMIT) {
          throw broken("its nesting depth is over the limit of " + JsonRecord.DEPTH_LIMIT);
        }
      } else if (value == '}' || value == ']') {
        depth--;
      } else if (value == '\n') {
        line++;
      }
    } while (depth > 0);
  }

  private void skipString() throws IOException {
    for (int value = 0; value != '"'; ) {
      at = Bytes.findEither(bytes, at, limit, '\\', '"');
      value = take();
      if (value == '\\') {
        take();
      }
    }
  }

  private boolean accept(char expected) throws IOException {
    boolean found = skipSpace() == expected;
    at += found ? 1 : 0;
    return found;
  }

  /** Lets go of all that was read, and returns the next byte that is no space, or -1. */
  private int skipSpace() throws IOException {
    for (start = at; at < limit || fill(); start = ++at) {
      if (!Bytes.isSpace(bytes[at])) {
        return bytes[at] & 0xFF;
      }
      line += bytes[at] == '\n' ? 1 : 0;
    }
    return -1;
  }

  private int take() throws IOException {
    if (at == limit && !fill()) {
      throw broken("the file ends inside a record");
    }
    return bytes[at++];
  }

  private boolean fill() throws IOException {
    if (start > 0) {
      System.arraycopy(bytes, start, bytes, 0, limit - start);
      at -= start;
      limit -= start;
      start = 0;
    } else if (limit == bytes.length) {
      bytes = Bytes.grow(bytes);
    }
    limit += in.readNBytes(bytes, limit, Math.min(bytes.length - limit, Lines.WINDOW_BYTES));
    return at < limit;
  }

  private static Malformed broken(String cause) {
    return new Malformed("the JSON is broken: " + cause + ". Repair the file");
  }
}
