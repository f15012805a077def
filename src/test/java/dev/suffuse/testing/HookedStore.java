package dev.suffuse.testing;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** Local files under the scheme {@code store}, so that they are reached as a remote store is. */
public final class HookedStore extends RawLocalFileSystem {
  /** What happens while a call is on its way to the store. */
  public interface Hook {
    void run() throws IOException;
  }

  private static volatile String hookedCall = "";
  private static volatile Hook hook = () -> {};

  /** Settings that know the scheme. */
  public static Configuration settings() {
    Configuration hadoop = new Configuration(false);
    hadoop.set("fs.store.impl", HookedStore.class.getName());
    return hadoop;
  }

  /** Sets the one hook, for a call such as "list NAME" or "create NAME". */
  public static void before(String call, Hook action) {
    hook = action;
    hookedCall = call;
  }

  private static void call(String operation, Path path) throws IOException {
    if (hookedCall.equals(operation + " " + path.getName())) {
      hook.run();
    }
  }

  @Override
  public URI getUri() {
    return URI.create("store:///");
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    call("list", path);
    return super.listStatus(path);
  }

  @Override
  public FSDataOutputStream create(Path path, boolean overwrite) throws IOException {
    call("create", path);
    return super.create(path, overwrite);
  }

  /** Without its native library, Hadoop would start a process for each file. */
  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
