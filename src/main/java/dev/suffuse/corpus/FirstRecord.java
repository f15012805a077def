package dev.suffuse.corpus;

import java.io.IOException;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** What a file's first good record shows. Reading it also finds a wrong field name early. */
record FirstRecord(boolean holdsTokens, boolean namedByPlace) {
  /** The driver reads no further than this through records that are skipped. */
  private static final int MOST_SKIPPED = 10_000;

  /** Returns null if the file has no good record. */
  static @Nullable FirstRecord of(
      InputFile file, Format format, InputOptions options, Configuration hadoop)
      throws IOException {
    int[] skipped = {0};
    Consumer<String> counter =
        line -> {
          if (++skipped[0] == MOST_SKIPPED) {
            throw new Found(false);
          }
        };
    Source source = new Source(Piece.whole(file), format, options, hadoop, counter);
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
