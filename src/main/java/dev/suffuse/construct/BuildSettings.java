package dev.suffuse.construct;

import dev.suffuse.ProgressListener;
import dev.suffuse.corpus.InputOptions;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** What a caller asked of a build. A size of 0 leaves the choice to the {@link Plan}. */
final class BuildSettings {
  List<String> inputs = List.of();
  InputOptions inputOptions = InputOptions.defaults();
  @Nullable JavaRDD<InputDocument> documents;
  String output = "";
  @Nullable String workDirectory;
  Algorithm algorithm = Algorithm.DOUBLING;
  long blockSize;
  long shardSize;
  int passes = 1;
  boolean overwrite;
  ProgressListener progress = ProgressListener.NONE;

  /** Everything here that a checkpoint depends on, but the input and the directories. */
  String fingerprint() {
    return Arrays.asList(algorithm, blockSize, shardSize, passes).toString();
  }
}
