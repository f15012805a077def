package dev.suffuse.analysis;

import dev.suffuse.format.Bits;
import dev.suffuse.format.IndexReader;
import dev.suffuse.format.StoredIndex;
import dev.suffuse.format.StoredText;
import dev.suffuse.format.WritableStorage;
import dev.suffuse.query.IndexGroup;
import dev.suffuse.query.QueryText;
import dev.suffuse.query.SpanSearch;
import dev.suffuse.spark.Channels;
import dev.suffuse.spark.Engine;
import dev.suffuse.spark.Exchange;
import dev.suffuse.spark.Message;
import dev.suffuse.spark.Outbox;
import dev.suffuse.spark.Steps;
import dev.suffuse.spark.Tasks;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.List;

/**
 * Finds where duplicate windows start. Equal windows are a group of neighbouring ranks whose LCP
 * reaches the window's length, and its earliest copy is its least position. Tasks scan ranges of
 * ranks and send positions to blocks of the text, each of which stores a bit for each position.
 */
final class DuplicateWindows implements Serializable {
  /** The bitmap of each block, as a file in the drafts. A block with no duplicate has no name. */
  record Files(WritableStorage drafts, List<String> names, int blockSize) implements Serializable {}

  private static final int BATCH = 1 << 14;

  private final StoredIndex index;
  private final List<StoredIndex> others;
  private final long length;
  private final Deduplicator.Keep keep;
  private final int blockSize;
  private final int blockShift;
  private final long symbols;
  private final int offsetBytes;

  /** A window that one of {@code others} holds is a duplicate too. The size is a power of two. */
  DuplicateWindows(
      StoredIndex index,
      List<StoredIndex> others,
      long length,
      Deduplicator.Keep keep,
      int blockSize) {
    this.index = index;
    this.others = List.copyOf(others);
    this.length = length;
    this.keep = keep;
    this.blockSize = blockSize;
    blockShift = Integer.numberOfTrailingZeros(blockSize);
    symbols = index.manifest().symbols();
    offsetBytes = (int) Math.max(1, Bits.packedBytes(1, blockShift));
  }

  Files find(Engine engine, WritableStorage drafts) {
    if (symbols == 0) {
      return new Files(drafts, List.of(""), blockSize);
    }
    int blocks = (int) Bits.ceilDiv(symbols, blockSize);
    Exchange.Task<GroupEdges> edges =
        task -> GroupEdges.of(Tasks.closeAtEnd(index.open()), start(task), end(task), length);
    long[] atSeams =
        GroupEdges.duplicatesAcrossSeams(Exchange.map(engine, "join groups", blocks, edges), keep);
    List<String> names =
        Exchange.send("scan ranks", blocks, Channels.of(blocks), this::scan)
            .receive(engine, "mark windows", (block, in) -> mark(block, in, atSeams, drafts));
    return new Files(drafts, names, blockSize);
  }

  private long start(int block) {
    return (long) block * blockSize;
  }

  private long end(int block) {
    return Math.min(symbols, start(block) + blockSize);
  }

  private Steps scan(int task, Outbox out) {
    Scan scan = new Scan(Tasks.closeAtEnd(index.open()), start(task), out);
    return Steps.chunks(start(task), end(task), BATCH, scan::take).andThen(scan::endGroup);
  }

  /** Holds back the least position of the group it is in, and sends each other one. */
  private final class Scan {
    private final IndexReader reader;
    private final long firstRank;
    private final Outbox out;
    private final long[] lcps = new long[Math.min(BATCH, blockSize)];
    private final long[] positions = new long[lcps.length];
    private final long[] duplicates = new long[lcps.length];
    private long least;

    /** All ones if that group has more than one rank so far, else 0. */
    private long repeated;

    Scan(IndexReader reader, long firstRank, Outbox out) {
      this.reader = reader;
      this.firstRank = firstRank;
      this.out = out;
    }

    void take(long rank, int count) {
      reader.readLcps(rank, lcps, 0, count);
      reader.readPositions(rank, positions, 0, count);
      if (rank == firstRank) {
        lcps[0] = 0;
      }
      int found = select(count);
      for (int i = 0; i < found; i++) {
        send(duplicates[i]);
      }
    }

    /**
     * Each rank gives at most one duplicate: the later of two in a group, or the one held back from
     * the group that has just ended. Masks stand in for branches, which could not be predicted.
     */
    private int select(int count) {
      long sendsLeast = keep == Deduplicator.Keep.NONE ? -1 : 0;
      long held = least;
      long joined = repeated;
      int found = 0;
      for (int i = 0; i < count; i++) {
        long joins = (length - 1 - lcps[i]) >> 63;
        long step = positions[i] - held;
        long earlier = step >> 63;
        duplicates[found] = held + (step & joins & ~earlier);
        found -= (int) (joins | (joined & sendsLeast));
        held += step & (~joins | earlier);
        joined = joins;
      }
      least = held;
      repeated = joined;
      return found;
    }

    void endGroup() {
      if (keep == Deduplicator.Keep.NONE && repeated != 0) {
        send(least);
      }
    }

    private void send(long position) {
      out.to((int) (position >>> blockShift), offsetBytes).putFixed(position, offsetBytes);
    }
  }

  /** An offset is the low bytes of a position, so it may carry bits of the block's number. */
  private void setAll(Message offsets, long[] words) {
    byte[] bytes = offsets.bytes();
    int mask = blockSize - 1;
    for (int at = 0, end = offsets.length(); at < end; at += offsetBytes) {
      int offset = (int) Bits.getLong(bytes, at) & mask;
      words[offset >>> 6] |= 1L << offset;
    }
  }

  private String mark(int block, Iterable<Message> in, long[] atSeams, WritableStorage drafts) {
    long[] words = new long[(int) Bits.ceilDiv(end(block) - start(block), Long.SIZE)];
    in.forEach(message -> setAll(message, words));
    BitSet starts = BitSet.valueOf(words);
    for (long position : atSeams) {
      if (position / blockSize == block) {
        starts.set((int) (position - start(block)));
      }
    }
    if (!others.isEmpty()) {
      markHeldByOthers(block, starts);
    }
    if (starts.isEmpty()) {
      return "";
    }
    String name = "windows-" + Tasks.attemptName(block);
    try {
      drafts.write(name, starts.toByteArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return name;
  }

  private void markHeldByOthers(int block, BitSet starts) {
    try (IndexReader reader = index.open();
        IndexGroup group = JobArguments.open(others)) {
      StoredText text = reader.text();
      for (long from = start(block); from < end(block); from = text.suffixEnd(from)) {
        Tasks.stopIfKilled();
        long to = end(block) + Math.min(text.suffixEnd(from) - end(block), length - 1);
        long offset = from - start(block);
        SpanSearch.of(group)
            .spans(new Slice(text, from, to - from), length)
            .forEach(
                span ->
                    starts.set(
                        (int) (offset + span.start()), (int) (offset + span.end() - length + 1)));
      }
    }
  }

  private record Slice(StoredText text, long start, long length) implements QueryText {
    @Override
    public void read(long offset, int[] into) {
      text.read(start + offset, into, 0, into.length);
    }
  }
}
