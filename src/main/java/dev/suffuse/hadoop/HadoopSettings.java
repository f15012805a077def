package dev.suffuse.hadoop;

import dev.suffuse.Internal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A Hadoop configuration that can travel to a task, which rebuilds it only if it needs it. */
@Internal
public final class HadoopSettings implements Serializable {
  private final byte[] entries;
  private transient volatile @Nullable Configuration configuration;

  public HadoopSettings(Configuration hadoop) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      hadoop.write(new DataOutputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    entries = bytes.toByteArray();
    configuration = hadoop;
  }

  public Configuration get() {
    Configuration hadoop = configuration;
    if (hadoop == null) {
      hadoop = new Configuration(false);
      try {
        hadoop.readFields(new DataInputStream(new ByteArrayInputStream(entries)));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      configuration = hadoop;
    }
    return hadoop;
  }
}
