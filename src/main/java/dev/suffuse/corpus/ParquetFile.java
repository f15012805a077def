package dev.suffuse.corpus;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** An open Parquet file, whose damage is {@link Malformed} and whose storage failures are not. */
final class ParquetFile implements Closeable {
  private final ParquetFileReader reader;

  ParquetFile(InputFile file, Configuration hadoop) throws IOException {
    ParquetReadOptions options =
        HadoopReadOptions.builder(hadoop).usePageChecksumVerification(true).build();
    reader = guard(() -> ParquetFileReader.open(new Input(file, hadoop), options));
  }

  MessageType schema() {
    return reader.getFileMetaData().getSchema();
  }

  List<BlockMetaData> rowGroups() {
    return reader.getRowGroups();
  }

  /** Loads some columns of a row group. Each call of the result goes through {@link #guard}. */
  RecordReader<Group> rows(int rowGroup, MessageType columns) throws IOException {
    reader.setRequestedSchema(columns);
    return guard(
        () ->
            new ColumnIOFactory(reader.getFileMetaData().getCreatedBy())
                .getColumnIO(columns, schema())
                .getRecordReader(reader.readRowGroup(rowGroup), new GroupRecordConverter(columns)));
  }

  /** Parquet reports damage by many kinds of exception, so all but our own count as damage. */
  static <T> T guard(Callable<T> action) throws IOException {
    try {
      return action.call();
    } catch (Exception e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof StorageFailure) {
          throw new IOException(cause.getMessage(), cause);
        } else if (cause instanceof Malformed fault) {
          throw fault;
        }
      }
      String detail = String.valueOf(e.getMessage()).replaceAll("(?s)(\\R|\\. Expected).*", "");
      throw new Malformed(
          "the Parquet data is cut short, damaged or unsupported (%s). Download or write it again"
              .formatted(detail.replaceAll("\\p{Cc}", "?")));
    }
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private static final class StorageFailure extends UncheckedIOException {
    StorageFailure(IOException cause) {
      super(cause);
    }
  }

  private record Input(InputFile file, Configuration hadoop)
      implements org.apache.parquet.io.InputFile {
    @Override
    public long getLength() {
      return file.size();
    }

    @Override
    public SeekableInputStream newStream() {
      Cursor cursor = new Cursor(this);
      return new DelegatingSeekableInputStream(cursor) {
        @Override
        public long getPos() {
          return cursor.position;
        }

        @Override
        public void seek(long position) throws IOException {
          if (position != cursor.position) {
            cursor.close();
            cursor.position = position;
          }
        }
      };
    }

    @Override
    public String toString() {
      return "it";
    }
  }

  /** Opens the file anew after a seek, of which there are a few for each row group. */
  private static final class Cursor extends BlockInputStream {
    private final Input input;
    private long position;
    private @Nullable InputStream stream;

    Cursor(Input input) {
      super(InputStream.nullInputStream());
      this.input = input;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      if (position < 0 || position >= input.getLength()) {
        return -1;
      }
      try {
        if (stream == null) {
          stream = input.file().open(input.hadoop(), position);
        }
        int count = stream.read(into, offset, length);
        position += Math.max(count, 0);
        return count;
      } catch (IOException e) {
        throw new StorageFailure(e);
      }
    }

    @Override
    public void close() throws IOException {
      if (stream != null) {
        stream.close();
        stream = null;
      }
    }
  }
}
