package dev.suffuse.format;

import dev.suffuse.Internal;
import java.io.Serializable;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;

/**
 * What an index consists of. {@link ManifestFile} stores it.
 *
 * @param id 128 random bits in hexadecimal, which every file of the index carries
 * @param shardSize the ranks in each shard but the last
 * @param keyStride the ranks from one {@link SuffixKey} to the next: a power of two up to 256
 */
@Internal
public record Manifest(
    String id,
    Coding coding,
    List<Segment> segments,
    long shardSize,
    int keyStride,
    List<Shard> shards)
    implements Serializable {
  public static final int FORMAT_VERSION = 1;
  public static final int DEFAULT_KEY_STRIDE = 128;

  public Manifest {
    segments = List.copyOf(segments);
    shards = List.copyOf(shards);
  }

  public static String newId() {
    byte[] id = new byte[16];
    new SecureRandom().nextBytes(id);
    return HexFormat.of().formatHex(id);
  }

  /** The directory inside an index that holds the files of the build with this id. */
  public static String dataDirectory(String id) {
    return "data-" + id.substring(0, 8);
  }

  /** Costs a pass over the segments. */
  public long symbols() {
    return segments.stream().mapToLong(Segment::symbols).sum();
  }

  /** Costs a pass over the segments. */
  public long documents() {
    return segments.stream().mapToLong(Segment::documents).sum();
  }

  /** The size of the index's binary files. */
  public long bytes() {
    return segments.stream()
            .mapToLong(s -> s.tableBytes() + s.textBytes(coding.symbolBytes()))
            .sum()
        + shards.stream().mapToLong(Shard::bytes).sum();
  }

  public Manifest withShards(List<Shard> written) {
    return new Manifest(id, coding, segments, shardSize, keyStride, written);
  }
}
