package dev.suffuse.spark;

import dev.suffuse.Internal;
import dev.suffuse.ProgressListener;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.Partitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.ShuffledRDD;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Runs stages on Spark: a Spark record is one message, and a chain of stages is one job. */
@Internal
public final class SparkEngine implements Engine {
  /** A task over one partition of a caller's RDD. */
  @Internal
  public interface PartitionTask<I, T> extends Serializable {
    T run(int partition, Iterator<I> items);
  }

  private static final String DESCRIPTION = "spark.job.description";

  private final JavaSparkContext spark;
  private final JobWatcher watcher;
  private final ProgressListener progress;
  private @Nullable Executors executors;
  private @Nullable Thread cleanUp;

  /** Uses a context, and leaves it running when closed. */
  public SparkEngine(JavaSparkContext spark, ProgressListener progress) {
    this.spark = spark;
    this.progress = progress;
    watcher = new JobWatcher(spark, progress);
    spark.sc().addSparkListener(watcher);
  }

  @Override
  public List<byte[]> run(List<Stage> stages) {
    try {
      JavaPairRDD<Integer, byte[]> sent = null;
      int perTask = 1;
      for (Stage stage : stages) {
        spark.setCallSite(stage.name());
        JavaPairRDD<Integer, byte[]> in =
            sent == null
                ? spark.parallelizePairs(List.of(), stage.tasks())
                : shuffle(sent, new ByChannel(stage.tasks(), perTask));
        sent =
            JavaPairRDD.fromJavaRDD(
                in.mapPartitionsWithIndex((task, items) -> run(stage, task, items), false));
        perTask = stage.out().perTask();
      }
      JavaRDD<byte[]> results = Objects.requireNonNull(sent).values();
      String name = stages.stream().map(Stage::name).collect(Collectors.joining(", "));
      try {
        return collect(name, stages.stream().mapToLong(Stage::tasks).sum(), results);
      } finally {
        if (stages.size() > 1 && !spark.sc().isStopped()) {
          cleanUpAfter(results);
        }
      }
    } finally {
      spark.clearCallSite();
    }
  }

  /**
   * Deleting a large shuffle waits for the disk for many seconds, so the next job runs meanwhile.
   */
  private void cleanUpAfter(JavaRDD<byte[]> results) {
    awaitCleanUp();
    cleanUp = new Thread(() -> results.rdd().cleanShuffleDependencies(true), "suffuse-clean-up");
    cleanUp.setDaemon(true);
    cleanUp.start();
  }

  private void awaitCleanUp() {
    try {
      if (cleanUp != null) {
        cleanUp.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Runs a task on each partition of an RDD, and gives the results in partition order. */
  public <I, T> List<T> map(
      String name, JavaRDD<I> input, Class<T> type, PartitionTask<I, T> work) {
    JavaRDD<byte[]> results =
        input.mapPartitionsWithIndex(
            (partition, items) -> {
              beginTask();
              return List.of(Serialization.write(work.run(partition, items))).iterator();
            },
            false);
    return collect(name, input.getNumPartitions(), results).stream()
        .map(bytes -> type.cast(Serialization.read(bytes)))
        .toList();
  }

  /** Kryo is set on the shuffle itself, so a caller's context needs no setting for it. */
  private JavaPairRDD<Integer, byte[]> shuffle(JavaPairRDD<Integer, byte[]> sent, Partitioner to) {
    JavaPairRDD<Integer, byte[]> shuffled = sent.partitionBy(to);
    ((ShuffledRDD<?, ?, ?>) shuffled.rdd()).setSerializer(new MessageSerializer());
    return shuffled;
  }

  private static void beginTask() {
    TaskContext context = TaskContext.get();
    Tasks.begin(context::killTaskIfInterrupted);
    context.addTaskCompletionListener((TaskCompletionListener) ended -> Tasks.end());
  }

  private static Iterator<Tuple2<Integer, byte[]>> run(
      Stage stage, int task, Iterator<Tuple2<Integer, byte[]>> in) {
    beginTask();
    Iterator<Message> out = stage.run(task, convert(in, item -> new Message(item._1(), item._2())));
    return convert(out, message -> new Tuple2<>(message.channel(), message.bytes()));
  }

  private static <A, B> Iterator<B> convert(Iterator<A> items, Function<A, B> conversion) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return items.hasNext();
      }

      @Override
      public B next() {
        return conversion.apply(items.next());
      }
    };
  }

  private List<byte[]> collect(String name, long tasks, JavaRDD<byte[]> results) {
    if (results.getNumPartitions() == 0) {
      return List.of();
    }
    String callersDescription = spark.getLocalProperty(DESCRIPTION);
    spark.setLocalProperty(DESCRIPTION, "Suffuse: " + name);
    spark.setLocalProperty(JobWatcher.PROPERTY, watcher.expectJob(tasks));
    try {
      List<byte[]> collected = results.collect();
      watcher.awaitJobEnd();
      return collected;
    } catch (Exception e) { // Scala throws SparkException without declaring it.
      watcher.awaitLastTask();
      throw Failures.unwrap(e);
    } finally {
      spark.setLocalProperty(JobWatcher.PROPERTY, null);
      spark.setLocalProperty(DESCRIPTION, callersDescription);
    }
  }

  JavaSparkContext context() {
    return spark;
  }

  boolean isLocal() {
    return spark.isLocal();
  }

  @Override
  public int cores() {
    return isLocal() ? Math.max(1, spark.defaultParallelism()) : executors().cores();
  }

  @Override
  public long taskMemory() {
    return isLocal() ? Runtime.getRuntime().maxMemory() / cores() : executors().taskMemory();
  }

  private Executors executors() {
    if (executors == null) {
      executors = Executors.await(spark, this, progress);
    }
    return executors;
  }

  @Override
  public long shuffledBytes() {
    return watcher.shuffledBytes();
  }

  @Override
  public void close() {
    awaitCleanUp();
    spark.sc().removeSparkListener(watcher);
  }

  private static final class ByChannel extends Partitioner {
    private final int tasks;
    private final int perTask;

    ByChannel(int tasks, int perTask) {
      this.tasks = tasks;
      this.perTask = perTask;
    }

    @Override
    public int numPartitions() {
      return tasks;
    }

    @Override
    public int getPartition(Object channel) {
      return (Integer) channel / perTask;
    }
  }
}
