package dev.suffuse.analysis;

import dev.suffuse.BadInputException;
import dev.suffuse.format.StoredIndex;
import dev.suffuse.hadoop.HadoopStorage;
import dev.suffuse.query.IndexGroup;
import dev.suffuse.query.SuffixIndex;
import dev.suffuse.spark.Engine;
import dev.suffuse.spark.SharedPaths;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** What the jobs check before they start work. */
final class JobArguments {
  private JobArguments() {}

  static long atLeast(long least, String name, long value) {
    if (value < least) {
      throw new BadInputException(
          "The " + name + " must be at least " + least + ", not " + value + ".");
    }
    return value;
  }

  static int between(int least, int most, String name, long value) {
    if (value > most) {
      throw new BadInputException(
          "The " + name + " must be at most " + most + ", not " + value + ".");
    }
    return (int) atLeast(least, name, value);
  }

  static void requireLengthAndOutput(long minLength, String output) {
    if (minLength == 0) {
      throw new BadInputException("No least length is given. Name one, such as 100 symbols.");
    }
    if (output.isEmpty()) {
      throw new BadInputException("No output is named. Give a new or empty directory.");
    }
  }

  /** One or more indexes, which must go together. */
  static List<StoredIndex> indexes(List<String> locations, Configuration hadoop) {
    List<StoredIndex> indexes =
        locations.stream().map(at -> StoredIndex.at(HadoopStorage.writable(at, hadoop))).toList();
    open(indexes).close();
    return indexes;
  }

  /** Fails before any work if the executors cannot reach an index or the output. */
  static void requireShared(
      Engine engine, List<StoredIndex> indexes, String output, JobOutput directory) {
    indexes.forEach(index -> SharedPaths.requireIndex(engine, index));
    SharedPaths.requireWritable(engine, "the output " + output, directory.drafts());
  }

  static IndexGroup open(List<StoredIndex> indexes) {
    return IndexGroup.open(indexes, index -> SuffixIndex.of(index.openForSearch()));
  }
}
