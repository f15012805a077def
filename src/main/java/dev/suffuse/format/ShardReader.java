package dev.suffuse.format;

import dev.suffuse.DamagedIndexException;
import dev.suffuse.Internal;
import java.util.Arrays;

/** Reads one shard. Ranks count from its first. Thread-safe. */
@Internal
public final class ShardReader {
  private final PagedFile file;
  private final ShardLayout layout;
  private final long size;
  private final long symbols;
  private final long directory;

  ShardReader(PagedFile file, ShardLayout layout, long size, long symbols) {
    this.file = file;
    this.layout = layout;
    this.size = size;
    this.symbols = symbols;
    directory =
        file.length() - Bits.ceilDiv(size, layout.sectionSize()) * ShardLayout.DIRECTORY_ENTRY;
  }

  /** The number of ranks. */
  public long size() {
    return size;
  }

  /** The error for a fault in this shard. */
  public DamagedIndexException damaged(String fault) {
    return file.damaged(fault);
  }

  private long directoryEntry(long rank) {
    return directory + (rank >>> layout.sectionShift()) * ShardLayout.DIRECTORY_ENTRY;
  }

  private long sectionStart(long rank) {
    return file.getLong(directoryEntry(rank) + SuffixKey.BYTES);
  }

  private int inSection(long rank) {
    return (int) rank & (layout.sectionSize() - 1);
  }

  private int sectionRanks(long rank) {
    return (int) Math.min(layout.sectionSize(), size - (rank - inSection(rank)));
  }

  private long sectionKey(long rank) {
    return sectionStart(rank) + (long) (inSection(rank) >>> layout.keyShift()) * SuffixKey.BYTES;
  }

  /** Where the suffix at a rank starts. */
  public long position(long rank) {
    return section(rank).position(inSection(rank));
  }

  private long inText(long position) {
    if (position >= symbols) {
      throw damaged("has a suffix past the end of the text");
    }
    return position;
  }

  public long lcp(long rank) {
    long section = sectionStart(rank);
    long runEnds = section + layout.runEndsOffset(sectionRanks(rank));
    int run = inSection(rank) / ShardLayout.RUN;
    long start = run == 0 ? 0 : file.getPacked(runEnds, run - 1, ShardLayout.RUN_END_BITS);
    int width = runWidth(start, file.getPacked(runEnds, run, ShardLayout.RUN_END_BITS));
    long values = section + layout.runsOffset(sectionRanks(rank)) + start * Long.BYTES;
    return file.getPacked(values, inSection(rank) % ShardLayout.RUN, width);
  }

  private int runWidth(long start, long end) {
    if (end < start || end - start > 56) {
      throw damaged("has a run of LCP values of an impossible width");
    }
    return (int) (end - start);
  }

  void readPositions(long rank, long[] into, int at, int count) {
    for (int done = 0; done < count; ) {
      long next = rank + done;
      int piece = Math.min(count - done, sectionRanks(next) - inSection(next));
      long positions = sectionStart(next) + layout.positionsOffset(sectionRanks(next));
      file.readPacked(positions, inSection(next), layout.positionBits(), into, at + done, piece);
      done += piece;
    }
    for (int i = at; i < at + count; i++) {
      inText(into[i]);
    }
  }

  void readLcps(long rank, long[] into, int at, int count) {
    for (int done = 0; done < count; ) {
      long next = rank + done;
      int piece = Math.min(count - done, sectionRanks(next) - inSection(next));
      readSectionLcps(next, into, at + done, piece);
      done += piece;
    }
  }

  private void readSectionLcps(long rank, long[] into, int at, int count) {
    long section = sectionStart(rank);
    int from = inSection(rank);
    int firstRun = from / ShardLayout.RUN;
    int endRun = ShardLayout.runs(from + count);
    long[] starts = new long[endRun + 1];
    long runEnds = section + layout.runEndsOffset(sectionRanks(rank));
    file.readPacked(runEnds, 0, ShardLayout.RUN_END_BITS, starts, 1, endRun);
    for (int run = firstRun; run < endRun; run++) {
      runWidth(starts[run], starts[run + 1]);
    }
    byte[] packed = new byte[(int) (starts[endRun] - starts[firstRun] + 1) * Long.BYTES];
    long values = section + layout.runsOffset(sectionRanks(rank)) + starts[firstRun] * Long.BYTES;
    file.read(values, packed, 0, packed.length - Long.BYTES);
    for (int done = 0, run = firstRun; done < count; run++) {
      int skipped = (from + done) % ShardLayout.RUN;
      int piece = Math.min(count - done, ShardLayout.RUN - skipped);
      int width = (int) (starts[run + 1] - starts[run]);
      long bit = (starts[run] - starts[firstRun]) * Long.SIZE + (long) skipped * width;
      Bits.unpack(packed, bit, width, into, at + done, piece);
      done += piece;
    }
  }

  /** The ranks in a section, as a power of two. */
  public int sectionShift() {
    return layout.sectionShift();
  }

  /** Compares the directory's key for the first rank of a section with a pattern. */
  public int compareFirstKey(long rank, Symbols pattern) {
    return SuffixKey.compare(file, directoryEntry(rank), pattern);
  }

  /** The section that holds a rank. */
  public Section section(long rank) {
    return new Section(rank);
  }

  /** One section, found once for the many probes of a search. Ranks count from its first. */
  @Internal
  public final class Section {
    private final long keys;
    private final long positions;

    /** Written so that the compiler keeps the loads of a prefetch. */
    int prefetched;

    private Section(long rank) {
      keys = sectionStart(rank);
      positions = keys + layout.positionsOffset(sectionRanks(rank));
    }

    /** The ranks from one key to the next, as a power of two. */
    public int keyShift() {
      return layout.keyShift();
    }

    /** Prepares for a binary search of the keys from one rank up to another. */
    public void prefetchKeys(int from, int to) {
      int first = from >>> layout.keyShift();
      int count = (to >>> layout.keyShift()) - first;
      prefetched += file.prefetch(keys + (long) first * SuffixKey.BYTES, count * SuffixKey.BYTES);
    }

    /** Prepares for a binary search of the positions from one rank up to another. */
    public void prefetchPositions(int from, int to) {
      int bits = layout.positionBits();
      prefetched += file.prefetch(positions + ((from * bits) >>> 3), ((to - from) * bits) >>> 3);
    }

    /** Compares the key of a rank that has one with a pattern. */
    public int compareKey(int rank, Symbols pattern) {
      return SuffixKey.compare(
          file, keys + (long) (rank >>> layout.keyShift()) * SuffixKey.BYTES, pattern);
    }

    public long position(int rank) {
      return inText(file.getPacked(positions, rank, layout.positionBits()));
    }
  }

  /** The key of a rank that has one. Where the directory has a copy, the two must agree. */
  public byte[] key(long rank) {
    byte[] key = new byte[SuffixKey.BYTES];
    file.read(sectionKey(rank), key, 0, key.length);
    if (inSection(rank) == 0) {
      byte[] copy = new byte[SuffixKey.BYTES];
      file.read(directoryEntry(rank), copy, 0, copy.length);
      if (!Arrays.equals(key, copy)) {
        throw damaged("has a key that differs from its copy in the directory");
      }
    }
    return key;
  }
}
