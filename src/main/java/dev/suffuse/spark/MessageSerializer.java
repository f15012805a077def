package dev.suffuse.spark;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.IOException;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;

/**
 * Kryo for a shuffle of channel numbers and byte arrays. Each task makes its own, and Spark's,
 * which registers hundreds of classes, takes longer to make than a small task takes to run.
 */
final class MessageSerializer extends KryoSerializer {
  MessageSerializer() {
    super(new SparkConf(false));
  }

  @Override
  public Kryo newKryo() {
    Kryo kryo = new Kryo();
    kryo.setReferences(false);
    kryo.setRegistrationRequired(true);
    kryo.register(byte[].class, new Unbuffered());
    return kryo;
  }

  /**
   * Moves a long array between the stream and the heap at once. Kryo's own way goes through a
   * buffer of 4 KB, which costs a copy on each side, and a system call for every 4 KB that is read.
   */
  private static final class Unbuffered extends Serializer<byte[]> {
    private static final int LONG_ARRAY = 8 << 10;

    @Override
    public void write(Kryo kryo, Output output, byte[] bytes) {
      output.writeVarInt(bytes.length, true);
      if (bytes.length < LONG_ARRAY || output.getOutputStream() == null) {
        output.writeBytes(bytes);
        return;
      }
      output.flush();
      try {
        output.getOutputStream().write(bytes);
      } catch (IOException e) {
        throw new KryoException(e);
      }
    }

    @Override
    public byte[] read(Kryo kryo, Input input, Class<byte[]> type) {
      byte[] bytes = new byte[input.readVarInt(true)];
      int done = Math.min(bytes.length, input.limit() - input.position());
      input.readBytes(bytes, 0, done);
      if (bytes.length - done >= LONG_ARRAY && input.getInputStream() != null) {
        try {
          done += input.getInputStream().readNBytes(bytes, done, bytes.length - done);
        } catch (IOException e) {
          throw new KryoException(e);
        }
      }
      input.readBytes(bytes, done, bytes.length - done); // It also reports a stream that is cut.
      return bytes;
    }
  }
}
