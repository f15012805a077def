package dev.suffuse.construct;

import dev.suffuse.spark.Steps;

/**
 * Every suffix as a {@link SuffixRecord}. Equal open keys order by their anchors' ranks, and equal
 * closed keys by position, which is document order.
 */
record AllSuffixes(Workspace work, Column samples, Column ranks, SuffixRecord layout)
    implements SortInput {
  @Override
  public int recordBytes() {
    return layout.bytes();
  }

  @Override
  public int groupBytes() {
    return 0;
  }

  @Override
  public int tupleBytes() {
    return layout.tupleBytes();
  }

  @Override
  public long records() {
    return work.blocks().length();
  }

  @Override
  public int tasks() {
    return work.blocks().parts();
  }

  @Override
  public Steps write(int task, RecordBatch batch) {
    Writer writer = new Writer(task, batch);
    return Steps.chunks(
        work.blocks().start(task),
        work.blocks().end(task),
        TextBlock.CHUNK,
        batch.wantsAll() ? writer::writeAll : writer::writeSome);
  }

  private final class Writer {
    private final RecordBatch batch;
    private final TextBlock block;

    // The block's samples, after the one before them, which may be its first suffix's anchor.
    private final long[] entries;
    private final long[] rankValues;
    private int anchor;

    Writer(int task, RecordBatch batch) {
      this.batch = batch;
      block = work.textBlock(task);
      Scratch.Reader reader = work.scratch().reader();
      entries = reader.read(samples, samples.start(task) - 1, samples.start(task + 1));
      rankValues = reader.read(ranks, samples.start(task) - 1, samples.start(task + 1));
    }

    void writeSome(long from, int count) {
      for (int i = batch.skip(count); i < count; i += 1 + batch.skip(count - i - 1)) {
        writeAll(from + i, 1);
      }
    }

    void writeAll(long from, int count) {
      block.makeKeys(from, count);
      for (int i = 0; i < count; ) {
        while (firstUser(anchor + 1) <= from + i) {
          anchor++;
        }
        int end = (int) Math.min(count, firstUser(anchor + 1) - from);
        long anchorPosition = AnchorPicker.position(entries[anchor]);
        long anchorRank = SampleRanks.rank(rankValues[anchor]);
        for (; i < end; i++) {
          boolean closed = Key.isClosed(block.low[i]);
          long low =
              closed
                  ? block.low[i]
                  : Key.withAnchorDistance(block.low[i], anchorPosition - from - i);
          layout.write(
              batch.records(), batch.add(), block.high[i], low, closed ? 0 : anchorRank, from + i);
        }
      }
    }

    private long firstUser(int sample) {
      return sample < entries.length ? AnchorPicker.firstUser(entries[sample]) : Long.MAX_VALUE;
    }
  }
}
