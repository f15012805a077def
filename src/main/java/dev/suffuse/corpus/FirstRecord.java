package dev.suffuse.corpus;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** What a file's first good record shows. Reading it also finds a wrong field name early. */
record FirstRecord(boolean holdsTokens, boolean namedByPlace) {
  /** Returns null if the file has no good record. */
  static @Nullable FirstRecord of(
      InputFile file, Format format, InputOptions options, Configuration hadoop)
      throws IOException {
    Source source = new Source(Piece.whole(file), format, options, hadoop, line -> {});
    try {
      FileSplit.read(source, new Stopper());
      return null;
    } catch (Found found) {
      return new FirstRecord(found.tokens, source.namedByPlace());
    }
  }

  private static final class Found extends RuntimeException {
    private final boolean tokens;

    Found(boolean tokens) {
      super(null, null, false, false);
      this.tokens = tokens;
    }
  }

  private static final class Stopper implements Documents {
    @Override
    public void text(String id, @Nullable String metadata, byte[] bytes, int from, int to) {
      end();
    }

    @Override
    public void tokens(String id, @Nullable String metadata, int[] tokens, int count) {
      throw new Found(true);
    }

    @Override
    public void begin(String id, @Nullable String metadata) {
      end();
    }

    @Override
    public void append(byte[] bytes, int from, int to) {
      end();
    }

    @Override
    public void end() {
      throw new Found(false);
    }
  }
}
