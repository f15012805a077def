package dev.suffuse.analysis;

import dev.suffuse.format.FileKind;
import dev.suffuse.format.Manifest;
import dev.suffuse.format.PageSource;
import dev.suffuse.format.PagedFile;
import dev.suffuse.format.Segment;
import dev.suffuse.format.Shard;
import dev.suffuse.format.Storage;
import dev.suffuse.spark.Tasks;
import java.util.stream.IntStream;

/** Checks the size, the header and every page of the files that a manifest lists. */
final class Checksums {
  private Checksums() {}

  static void checkAll(Storage storage, Manifest manifest) {
    int shares = Runtime.getRuntime().availableProcessors();
    IntStream.range(0, shares)
        .parallel()
        .forEach(share -> checkShare(storage, manifest, share, shares));
  }

  /** Checks one in {@code shares} of the segments, and as many of the shards. */
  static void checkShare(Storage storage, Manifest manifest, int share, int shares) {
    try (PageSource source = PageSource.reading(storage, manifest.id())) {
      for (int s = share; s < manifest.segments().size(); s += shares) {
        Segment segment = manifest.segments().get(s);
        long textBytes = segment.textBytes(manifest.coding().symbolBytes());
        check(source.open(segment.textFile(), textBytes), FileKind.TEXT);
        check(source.open(segment.tableFile(), segment.tableBytes()), FileKind.DOCUMENTS);
      }
      for (int s = share; s < manifest.shards().size(); s += shares) {
        Shard shard = manifest.shards().get(s);
        check(source.open(shard.file(), shard.bytes()), FileKind.SHARD);
      }
    }
  }

  private static void check(PagedFile file, FileKind kind) {
    Tasks.stopIfKilled();
    if (file.length() < 0) {
      throw file.damaged("is listed in the manifest with an impossible size");
    }
    file.checkAll(kind);
  }
}
