package dev.suffuse.cli;

import dev.suffuse.format.Locations;
import dev.suffuse.format.Storage;
import dev.suffuse.hadoop.HadoopStorage;
import dev.suffuse.query.SuffixIndex;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Parameters;

/** The first argument of every command that reads an index. */
final class IndexMixin {
  @Parameters(
      index = "0",
      paramLabel = "INDEX",
      description = "The index: a directory or a Hadoop URI.")
  private String location = "";

  String location() {
    return location;
  }

  SuffixIndex open() {
    return open(location);
  }

  static SuffixIndex open(String location) {
    return Locations.isRemote(location)
        ? SuffixIndex.open(Remote.storage(location))
        : SuffixIndex.open(Locations.localPath(location));
  }

  /** A class of its own, so that Hadoop is loaded only for a URI. */
  private static final class Remote {
    static Storage storage(String location) {
      return HadoopStorage.at(location, new Configuration());
    }
  }
}
