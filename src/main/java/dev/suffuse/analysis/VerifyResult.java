package dev.suffuse.analysis;

import dev.suffuse.format.Manifest;

/** What a verification found sound. One that finds a fault throws instead. */
public final class VerifyResult {
  private final Manifest manifest;
  private final long shuffledBytes;

  VerifyResult(Manifest manifest, long shuffledBytes) {
    this.manifest = manifest;
    this.shuffledBytes = shuffledBytes;
  }

  /** The documents of the index. */
  public long documents() {
    return manifest.documents();
  }

  /** The symbols of the index, which is also the number of its ranks. */
  public long symbols() {
    return manifest.symbols();
  }

  /** The files that were read, the manifest among them. */
  public long files() {
    return 1 + 2L * manifest.segments().size() + manifest.shards().size();
  }

  /** The size of those files, the manifest aside. */
  public long indexBytes() {
    return manifest.bytes();
  }

  /** The bytes that were shuffled. */
  public long shuffledBytes() {
    return shuffledBytes;
  }
}
