package dev.suffuse.corpus;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * A file of the corpus.
 *
 * @param uri where it is; unlike a string, it keeps the bytes of a name in any locale
 * @param name its path below the directory that all inputs share, which ids are made from
 * @param named whether the user gave this very file, so that its name never gets it skipped
 */
record InputFile(URI uri, String name, long size, long modified, boolean named)
    implements Serializable {
  /** The path as messages show it. */
  String path() {
    return show(uri);
  }

  static String show(URI uri) {
    return isLocal(uri) ? uri.getPath() : new org.apache.hadoop.fs.Path(uri).toString();
  }

  static boolean isLocal(URI uri) {
    return "file".equals(uri.getScheme());
  }

  InputStream open(Configuration hadoop, long offset) throws IOException {
    if (isLocal(uri)) {
      return Channels.newInputStream(channel().position(offset));
    }
    FSDataInputStream in = openRemote(hadoop);
    try {
      if (offset > 0) {
        in.seek(offset);
      }
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  SeekableByteChannel channel() throws IOException {
    try {
      return Files.newByteChannel(Path.of(uri));
    } catch (AccessDeniedException e) {
      throw new Malformed("permission to read it is denied. Change its permissions");
    } catch (NoSuchFileException e) {
      throw new Malformed(
          "it is gone, is a broken link, or is not on this machine. Put it where all tasks see it");
    }
  }

  FSDataInputStream openRemote(Configuration hadoop) throws IOException {
    org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(uri);
    return path.getFileSystem(hadoop).open(path);
  }
}
