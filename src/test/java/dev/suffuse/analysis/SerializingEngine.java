package dev.suffuse.analysis;

import dev.suffuse.spark.Cluster;
import dev.suffuse.spark.Engine;
import dev.suffuse.spark.Serialization;
import dev.suffuse.spark.Stage;
import dev.suffuse.testing.TestSpark;
import java.util.List;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;

/** Fails as Spark would on a task that cannot be sent, so quick tests find that on every path. */
record SerializingEngine(Engine engine) implements Engine {
  static Cluster cluster(Random random) {
    return Cluster.of(
        () -> new Configuration(false),
        progress -> new SerializingEngine(TestSpark.scrambling(random)));
  }

  @Override
  public List<byte[]> run(List<Stage> stages) {
    stages.forEach(Serialization::write);
    return engine.run(stages);
  }

  @Override
  public int cores() {
    return engine.cores();
  }

  @Override
  public long taskMemory() {
    return engine.taskMemory();
  }

  @Override
  public long shuffledBytes() {
    return engine.shuffledBytes();
  }

  @Override
  public void close() {
    engine.close();
  }
}
