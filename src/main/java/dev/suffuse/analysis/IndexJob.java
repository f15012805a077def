package dev.suffuse.analysis;

import dev.suffuse.BadInputException;
import dev.suffuse.ProgressListener;
import dev.suffuse.format.StoredIndex;
import dev.suffuse.hadoop.HadoopStorage;
import dev.suffuse.spark.Cluster;
import dev.suffuse.spark.Engine;
import dev.suffuse.spark.SharedPaths;
import java.util.function.BiFunction;

/**
 * The settings that the jobs which scan a whole index have in common.
 *
 * @param <J> the job itself, so that calls can be chained
 */
public abstract class IndexJob<J extends IndexJob<J>> {
  final Cluster cluster;
  private String location = "";
  private long blockSize;
  private ProgressListener progress = ProgressListener.NONE;

  IndexJob(Cluster cluster) {
    this.cluster = cluster;
  }

  /** The index, as a local path or a Hadoop URI, which every executor must reach. */
  public final J index(String path) {
    location = path;
    return self();
  }

  /**
   * The most suffixes or symbols a task works on, which sets its memory and changes no answer. By
   * default what an executor fits.
   */
  public final J blockSize(long symbols) {
    blockSize = JobArguments.atLeast(1, "block size", symbols);
    return self();
  }

  /** Who hears of the job's progress. By default nobody. */
  public final J progress(ProgressListener listener) {
    progress = listener;
    return self();
  }

  @SuppressWarnings("unchecked") // Only this package has subclasses, and each names itself.
  private J self() {
    return (J) this;
  }

  /** Reads the manifest, and starts nothing. */
  final StoredIndex openIndex() {
    if (location.isEmpty()) {
      throw new BadInputException("No index is named. Give the directory of one.");
    }
    return StoredIndex.at(HadoopStorage.writable(location, cluster.hadoop()));
  }

  final <T> T execute(StoredIndex index, BiFunction<Engine, Grid, T> work) {
    try (Engine engine = cluster.engine(progress)) {
      SharedPaths.requireIndex(engine, index);
      return work.apply(
          engine, blockSize == 0 ? Grid.fitting(index, engine) : Grid.of(index, blockSize));
    }
  }

  final void announce(String stage) {
    progress.stage(stage);
  }
}
