package dev.suffuse.query;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;

/** The documents that a search found. It takes at most about a bit for each one of the corpus. */
public final class DocumentSet {
  private static final int PAGE = 1 << 12;

  private final Map<Long, BitSet> pages = new HashMap<>();
  private boolean exact = true;

  DocumentSet() {}

  /** The number of documents. */
  public long size() {
    return pages.values().stream().mapToLong(BitSet::cardinality).sum();
  }

  /** False if a limit cut the search short. These documents all match, but others may too. */
  public boolean isExact() {
    return exact;
  }

  /** Whether a document was found, in O(1). */
  public boolean contains(long document) {
    BitSet page = pages.get(document / PAGE);
    return page != null && document >= 0 && page.get((int) (document % PAGE));
  }

  /** The documents' numbers, rising. */
  public LongStream numbers() {
    return pages.entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .flatMapToLong(page -> page.getValue().stream().mapToLong(i -> page.getKey() * PAGE + i));
  }

  void add(long document) {
    pages.computeIfAbsent(document / PAGE, page -> new BitSet()).set((int) (document % PAGE));
  }

  void cutShort() {
    exact = false;
  }
}
