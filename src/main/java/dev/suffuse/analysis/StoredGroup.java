package dev.suffuse.analysis;

import dev.suffuse.format.Coding;
import dev.suffuse.format.StoredIndex;
import dev.suffuse.query.IndexGroup;
import dev.suffuse.query.SuffixIndex;
import dev.suffuse.spark.Engine;
import dev.suffuse.spark.SharedPaths;
import java.io.Serializable;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** Indexes that count as one corpus, as a driver hands them to its tasks. */
record StoredGroup(List<StoredIndex> indexes) implements Serializable {
  /** Reads the manifests of one or more indexes, which must go together. */
  static StoredGroup at(List<String> locations, Configuration hadoop) {
    StoredGroup group =
        new StoredGroup(locations.stream().map(at -> JobArguments.index(at, hadoop)).toList());
    group.open().close();
    return group;
  }

  /** The coding of them all, but for the width of token ids. */
  Coding coding() {
    return indexes.get(0).manifest().coding();
  }

  /** Fails before any work if the executors cannot reach an index. */
  void requireShared(Engine engine) {
    indexes.forEach(index -> SharedPaths.requireIndex(engine, index));
  }

  IndexGroup open() {
    return IndexGroup.open(indexes, index -> SuffixIndex.of(index.openForSearch()));
  }
}
