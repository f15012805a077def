package dev.suffuse.analysis;

import dev.suffuse.DamagedIndexException;
import dev.suffuse.format.IndexReader;
import dev.suffuse.format.ShardReader;
import dev.suffuse.format.Storage;
import dev.suffuse.format.StoredText;
import java.util.Arrays;

/**
 * Finds the file to blame once the proof has failed. A rank that does not match may be right, and
 * induced from a wrong one, so it is held against the text itself. A sound index never gets here.
 */
final class Witness {
  /** A look can cost a document's length, so there are only so many. */
  private static final int MAX_LOOKS = 1000;

  private static final int SYMBOLS_AT_ONCE = 1024;

  private final IndexReader reader;
  private long doubted = -1;
  private int looks;

  Witness(IndexReader reader) {
    this.reader = reader;
  }

  static DamagedIndexException damaged(Storage storage, String file, String fault) {
    return new DamagedIndexException(
        storage + "/" + file + " " + fault + ". Restore it from a copy, or build the index again.");
  }

  /** The first rank that did not match, or -1. */
  long doubted() {
    return doubted;
  }

  /**
   * Notes a rank that did not match, and throws if the text shows a fault next to it. Only later
   * calls may give a negative rank, which is passed over.
   */
  void doubt(long rank) {
    doubted = doubted < 0 ? rank : doubted;
    if (rank >= 0 && looks++ < MAX_LOOKS) {
      long end = Math.min(rank + 2, reader.text().symbols());
      for (long next = Math.max(0, rank - 1); next < end; next++) {
        examine(next);
      }
    }
  }

  void doubtAll(long from, long to) {
    for (long rank = from; rank < to && looks < MAX_LOOKS; rank++) {
      doubt(rank);
    }
  }

  /** The error for a failed proof, when no look has shown the fault. */
  DamagedIndexException verdict() {
    return shard(doubted)
        .damaged(
            "disagrees at rank "
                + doubted
                + " with the ranks of the suffixes one symbol shorter, so it or their shard is"
                + " wrong");
  }

  private ShardReader shard(long rank) {
    return reader.shard(reader.shardOf(rank));
  }

  private void examine(long rank) {
    long shared = rank == 0 ? 0 : sharedInOrder(rank);
    if (reader.lcp(rank) != shared) {
      throw blame(
          rank,
          "has the LCP "
              + reader.lcp(rank)
              + " at rank "
              + rank
              + ", where the text gives "
              + shared);
    }
  }

  private long sharedInOrder(long rank) {
    StoredText text = reader.text();
    long left = reader.position(rank - 1);
    long right = reader.position(rank);
    long leftLength = text.suffixEnd(left) - left;
    long rightLength = text.suffixEnd(right) - right;
    long most = Math.min(leftLength, rightLength);
    long shared = shared(left, right, most);
    int order =
        shared < most
            ? Integer.compareUnsigned(text.symbolAt(left + shared), text.symbolAt(right + shared))
            : Long.compare(leftLength, rightLength);
    if (order > 0 || (order == 0 && left >= right)) {
      String fault = left == right ? "the same suffix" : "suffixes out of order";
      throw blame(rank, "has " + fault + " at ranks " + (rank - 1) + " and " + rank);
    }
    return shared;
  }

  private long shared(long left, long right, long most) {
    int[] first = new int[SYMBOLS_AT_ONCE];
    int[] second = new int[SYMBOLS_AT_ONCE];
    for (long done = 0; done < most; done += SYMBOLS_AT_ONCE) {
      int count = (int) Math.min(SYMBOLS_AT_ONCE, most - done);
      reader.text().read(left + done, first, 0, count);
      reader.text().read(right + done, second, 0, count);
      int differs = Arrays.mismatch(first, 0, count, second, 0, count);
      if (differs >= 0) {
        return done + differs;
      }
    }
    return most;
  }

  private DamagedIndexException blame(long rank, String fault) {
    int before = reader.shardOf(Math.max(0, rank - 1));
    return shard(rank)
        .damaged(
            before == reader.shardOf(rank)
                ? fault
                : fault
                    + " (the rank before is in "
                    + reader.manifest().shards().get(before).file()
                    + ")");
  }
}
