package dev.suffuse.analysis;

import dev.suffuse.format.Bits;
import dev.suffuse.format.IndexReader;
import dev.suffuse.format.ManifestFile;
import dev.suffuse.format.Shard;
import dev.suffuse.format.ShardReader;
import dev.suffuse.format.StoredIndex;
import dev.suffuse.format.SuffixKey;
import dev.suffuse.spark.Message;
import dev.suffuse.spark.MessageWriter;
import dev.suffuse.spark.Outbox;
import dev.suffuse.spark.Steps;
import dev.suffuse.spark.Tasks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;

/**
 * Fetches the symbol before each rank's suffix from the task that holds its block of the text. The
 * search keys make the same trip, and are checked there.
 */
final class Predecessors {
  static final int CHANNELS = 2;
  private static final int KEY_CHANNEL = 1;
  private static final int RECORD_BYTES = 2 * MessageWriter.MAX_VALUE_BYTES;
  private static final int BATCH = 256;

  private final IndexReader reader;
  private final VerifyBlocks blocks;
  private final Outbox out;
  private final int width;

  /** The text from one symbol before the block to a key's length after it. */
  private final byte[] text;

  /** For each symbol of {@link #text}, whether it is the last of its document. */
  private final BitSet last;

  private final long[] ranks = new long[BATCH];
  private final int[] offsets = new int[BATCH];
  private final long[] symbols = new long[BATCH];

  /** Sends each position of a block of ranks to its block of the text. */
  static Steps ask(StoredIndex index, VerifyBlocks blocks, int block, Outbox out) {
    RankChunks ranks = new RankChunks(index, blocks, block);
    int offsetBytes = blocks.offsetBytes();
    return () -> {
      boolean more = ranks.nextPositions();
      for (int i = 0; i < ranks.count; i++) {
        int to = blocks.blockOf(ranks.positions[i]);
        MessageWriter record = out.to(to * CHANNELS, RECORD_BYTES);
        record.putDelta(0, ranks.first + i);
        record.putFixed(ranks.positions[i] - blocks.start(to), offsetBytes);
      }
      sendKeys(index, blocks, ranks, out);
      return more;
    };
  }

  private static void sendKeys(
      StoredIndex index, VerifyBlocks blocks, RankChunks ranks, Outbox out) {
    int stride = index.manifest().keyStride();
    for (long rank = ranks.first; rank < ranks.first + ranks.count; ) {
      int number = ranks.reader.shardOf(rank);
      ShardReader shard = ranks.reader.shard(number);
      long local = rank - ranks.reader.firstRank(number);
      if (local % stride == 0) {
        byte[] key = shard.key(local);
        Shard entry = index.manifest().shards().get(number);
        if (local == 0 && !Arrays.equals(key, HexFormat.of().parseHex(entry.firstKey()))) {
          throw shard.damaged("has a first key that differs from the one in " + ManifestFile.NAME);
        }
        long position = ranks.positions[(int) (rank - ranks.first)];
        int to = blocks.blockOf(position);
        MessageWriter record = out.to(to * CHANNELS + KEY_CHANNEL, RECORD_BYTES + key.length);
        record.putDelta(0, rank);
        record.putVarLong(position - blocks.start(to));
        record.putBytes(key, 0, key.length);
      }
      rank += Math.min(stride - local % stride, shard.size() - local);
    }
  }

  /** Answers for a block of the text. A suffix that starts a document gets no answer. */
  static Steps answer(
      StoredIndex index, VerifyBlocks blocks, int block, Iterable<Message> in, Outbox out) {
    Predecessors text = new Predecessors(Tasks.closeAtEnd(index.open()), blocks, block, out);
    return Steps.over(
        in,
        message -> {
          while (message.hasRemaining()) {
            if (message.channel() % CHANNELS == KEY_CHANNEL) {
              text.checkKey(message);
            } else {
              text.answerBatch(message);
            }
          }
        });
  }

  /** Reads the answers for a block of ranks into an array, and says which ranks have one. */
  static BitSet receive(Iterable<Message> in, long firstRank, int[] symbols) {
    BitSet answered = new BitSet(symbols.length);
    for (Message message : in) {
      while (message.hasRemaining()) {
        int offset = (int) (message.getDelta(0) - firstRank);
        symbols[offset] = (int) message.getVarLong();
        answered.set(offset);
      }
    }
    return answered;
  }

  private Predecessors(IndexReader reader, VerifyBlocks blocks, int block, Outbox out) {
    this.reader = reader;
    this.blocks = blocks;
    this.out = out;
    width = reader.text().symbolBytes();
    long origin = blocks.start(block) - 1;
    int length = (int) (Math.min(blocks.symbols(), blocks.end(block) + SuffixKey.BYTES) - origin);
    text = new byte[length * width + Long.BYTES];
    int missing = block == 0 ? 1 : 0;
    reader.text().read(origin + missing, text, missing * width, length - missing);
    BitSet ends = reader.text().lastSymbols(origin + missing, length - missing);
    last = new BitSet(length);
    last.set(0, missing);
    ends.stream().forEach(end -> last.set(end + missing));
  }

  private long symbol(int at) {
    return Bits.getLong(text, at * width) & (-1L >>> (Long.SIZE - Byte.SIZE * width));
  }

  /** The look-ups have a loop of their own, so that their cache misses overlap. */
  private void answerBatch(Message message) {
    int offsetBytes = blocks.offsetBytes();
    int count = 0;
    for (; count < BATCH && message.hasRemaining(); count++) {
      ranks[count] = message.getDelta(0);
      offsets[count] = (int) message.getFixed(offsetBytes);
    }
    for (int i = 0; i < count; i++) {
      symbols[i] = last.get(offsets[i]) ? -1 : symbol(offsets[i]);
    }
    for (int i = 0; i < count; i++) {
      if (symbols[i] >= 0) {
        MessageWriter record = out.to(blocks.blockOf(ranks[i]), RECORD_BYTES);
        record.putDelta(0, ranks[i]);
        record.putVarLong(symbols[i]);
      }
    }
  }

  /** A key may be shorter than it could be, but what it says must be so. */
  private void checkKey(Message message) {
    long rank = message.getDelta(0);
    int start = (int) message.getVarLong() + 1;
    int at = message.skip(SuffixKey.BYTES);
    int[] prefix = new int[SuffixKey.symbols(message.bytes(), at, width).length];
    int length = 0;
    boolean ended = false;
    for (; length < prefix.length && !ended; length++) {
      prefix[length] = (int) symbol(start + length);
      ended = last.get(start + length);
    }
    boolean whole = ended && SuffixKey.isWhole(message.bytes(), at);
    byte[] expected = new byte[SuffixKey.BYTES];
    SuffixKey.write(prefix, 0, length, whole, width, expected, 0);
    if (!Arrays.equals(expected, 0, expected.length, message.bytes(), at, at + expected.length)) {
      throw reader
          .shard(reader.shardOf(rank))
          .damaged("has a search key at rank " + rank + " that is not the start of its suffix");
    }
  }
}
