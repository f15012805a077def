package dev.suffuse.construct;

import dev.suffuse.format.FileKind;
import dev.suffuse.format.Manifest;
import dev.suffuse.format.PageSource;
import dev.suffuse.format.Segment;
import dev.suffuse.format.WritableStorage;
import dev.suffuse.spark.Engine;
import dev.suffuse.spark.Exchange;
import dev.suffuse.spark.Tasks;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A file that a manifest lists. */
record IndexFile(String name, long bytes, FileKind kind) implements Serializable {
  /** The text and the document tables. */
  static List<IndexFile> ofSegments(Manifest manifest) {
    List<IndexFile> files = new ArrayList<>();
    for (Segment segment : manifest.segments()) {
      long textBytes = segment.textBytes(manifest.coding().symbolBytes());
      files.add(new IndexFile(segment.textFile(), textBytes, FileKind.TEXT));
      files.add(new IndexFile(segment.tableFile(), segment.tableBytes(), FileKind.DOCUMENTS));
    }
    return files;
  }

  static List<IndexFile> ofShards(Manifest manifest) {
    return manifest.shards().stream()
        .map(shard -> new IndexFile(shard.file(), shard.bytes(), FileKind.SHARD))
        .toList();
  }

  /**
   * Reads every page of the files, in a job.
   *
   * @throws dev.suffuse.DamagedIndexException if one is missing, cut or altered
   */
  static void check(Engine engine, WritableStorage index, String id, List<IndexFile> files) {
    // An odd stride gives each task text files and document tables in turn.
    int tasks = Math.min(files.size(), 2 * engine.cores() + 1);
    Exchange.Task<Boolean> checking =
        task -> {
          try (PageSource source = PageSource.reading(index, id)) {
            for (int i = task; i < files.size(); i += tasks) {
              Tasks.stopIfKilled();
              IndexFile file = files.get(i);
              source.open(file.name(), file.bytes()).checkAll(file.kind());
            }
          }
          return true;
        };
    Exchange.map(engine, "check files", tasks, checking);
  }
}
