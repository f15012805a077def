package dev.suffuse.format;

import dev.suffuse.Internal;
import java.io.Serializable;

/** An index as a driver hands it to its tasks, each of which opens its own reader. */
@Internal
public record StoredIndex(WritableStorage storage, Manifest manifest) implements Serializable {
  public static StoredIndex at(WritableStorage storage) {
    return new StoredIndex(storage, ManifestFile.read(storage));
  }

  /** A reader for ranges of the text and of the arrays. */
  public IndexReader open() {
    return new IndexReader(manifest, PageSource.reading(storage, manifest.id()));
  }

  /** A reader for searches and other random access. */
  public IndexReader openForSearch() {
    return new IndexReader(
        manifest, PageSource.mapping(storage, manifest.id(), IndexReader.DEFAULT_CACHE_BYTES));
  }
}
