package dev.suffuse.analysis;

import dev.suffuse.BadInputException;
import dev.suffuse.format.StoredIndex;
import dev.suffuse.format.WritableStorage;
import dev.suffuse.hadoop.HadoopStorage;
import java.io.IOException;
import java.io.UncheckedIOException;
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

  static void requireMinLength(long minLength) {
    if (minLength == 0) {
      throw new BadInputException("No minimum length is given. Name one, such as 100 symbols.");
    }
  }

  static void requireOutput(String output) {
    if (output.isEmpty()) {
      throw new BadInputException("No output is named. Give a new or empty directory.");
    }
  }

  /** Reads the manifest of the index at a path or a URI. */
  static StoredIndex index(String location, Configuration hadoop) {
    if (location.isEmpty()) {
      throw new BadInputException("No index is named. Give the directory of one.");
    }
    WritableStorage storage = HadoopStorage.writable(location, hadoop);
    try {
      if (storage.isFile("")) {
        throw new BadInputException(
            storage + " is a file. Name the directory that build wrote with --output.");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return StoredIndex.at(storage);
  }
}
