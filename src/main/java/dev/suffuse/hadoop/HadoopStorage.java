package dev.suffuse.hadoop;

import dev.suffuse.BadInputException;
import dev.suffuse.Internal;
import dev.suffuse.format.LocalStorage;
import dev.suffuse.format.Locations;
import dev.suffuse.format.Storage;
import dev.suffuse.format.WritableStorage;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A directory on HDFS, an object store or any other Hadoop file system. To query an index in place,
 * pass {@link #at} to {@code SuffixIndex.open}.
 */
public final class HadoopStorage {
  private HadoopStorage() {}

  /** The storage at a URI or a path. */
  public static Storage at(String location, Configuration hadoop) {
    return writable(location, hadoop);
  }

  /** The storage at a URI or a path. Local ones bypass Hadoop, and so leave no .crc files. */
  @Internal
  public static WritableStorage writable(String location, Configuration hadoop) {
    if (location.isEmpty()) {
      throw new BadInputException("The path is empty. Name a directory.");
    }
    if (location.startsWith("file:")
        || (!Locations.isRemote(location)
            && "file".equals(FileSystem.getDefaultUri(hadoop).getScheme()))) {
      return new LocalStorage(Locations.localPath(location));
    }
    try {
      Path path = new Path(location);
      Path whole = path.getFileSystem(hadoop).makeQualified(path);
      // Parsing it again drops the slash that a last "/." leaves, so a directory has one name.
      return new Directory(new Path(whole.toString()).toUri(), new HadoopSettings(hadoop));
    } catch (IOException | RuntimeException e) { // Hadoop wraps a missing connector in the latter.
      throw new BadInputException(
          "Cannot reach %s: %s. Check the URI, and that the store's connector is in SUFFUSE_CLASSPATH or spark-submit's --jars."
              .formatted(location, e.getMessage()),
          e);
    }
  }

  private record Directory(URI root, HadoopSettings settings) implements WritableStorage {
    private Path resolve(String name) {
      return name.isEmpty() ? new Path(root) : new Path(new Path(root), new Path(null, null, name));
    }

    private FileSystem fileSystem() throws IOException {
      return FileSystem.get(root, settings.get());
    }

    @Override
    public Input open(String name) throws IOException {
      long size = fileSystem().getFileStatus(resolve(name)).getLen();
      FSDataInputStream in = fileSystem().open(resolve(name));
      return new Input() {
        @Override
        public long length() {
          return size;
        }

        @Override
        public void read(long position, byte[] into, int offset, int length) throws IOException {
          in.readFully(position, into, offset, length);
        }

        @Override
        public void close() throws IOException {
          in.close();
        }
      };
    }

    @Override
    public OutputStream create(String name) throws IOException {
      return fileSystem().create(resolve(name), true);
    }

    @Override
    public void delete(String name) throws IOException {
      fileSystem().delete(resolve(name), true);
    }

    @Override
    public List<String> list(String directory) throws IOException {
      try {
        FileStatus[] children = fileSystem().listStatus(resolve(directory));
        return Arrays.stream(children).map(child -> child.getPath().getName()).sorted().toList();
      } catch (FileNotFoundException e) {
        return List.of();
      }
    }

    @Override
    public boolean isFile(String name) throws IOException {
      try {
        return fileSystem().getFileStatus(resolve(name)).isFile();
      } catch (FileNotFoundException e) {
        return false;
      }
    }

    @Override
    public WritableStorage child(String directory) {
      return new Directory(resolve(directory).toUri(), settings);
    }

    @Override
    public String toString() {
      return new Path(root).toString();
    }
  }
}
