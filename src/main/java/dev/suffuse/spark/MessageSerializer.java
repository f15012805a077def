package dev.suffuse.spark;

import com.esotericsoftware.kryo.Kryo;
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
    kryo.register(byte[].class);
    return kryo;
  }
}
