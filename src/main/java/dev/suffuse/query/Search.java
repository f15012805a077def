package dev.suffuse.query;

import dev.suffuse.format.IndexReader;
import dev.suffuse.format.Prefetcher;
import dev.suffuse.format.Section;
import dev.suffuse.format.ShardReader;
import dev.suffuse.format.StoredText;
import dev.suffuse.format.SuffixKey;
import dev.suffuse.format.Symbols;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One binary search of the suffix array. It probes the ranks that have keys first: those of the
 * manifest, then of a shard's directory, then of a section. Between two keys it reads the text, but
 * only until it meets a match: from there the LCP array tells how far the matches reach.
 *
 * <p>On a remote store each look at the text is a request. There the search also uses the LCP array
 * to pass over suffixes that must compare as their neighbour did, as Manber and Myers do, and lets
 * {@link RankGuess} choose where to look.
 *
 * <p>{@link #run} takes a search to its end. {@link BatchSearch} takes the same steps one at a
 * time.
 */
final class Search {
  /** Among fewer ranks than this, a look at the text is cheaper than fetching their LCPs. */
  private static final int MIN_SCAN = 8;

  /** Guesses that have not found a pattern by then are misled, so plain halving takes over. */
  private static final int MOST_GUESSES = 6;

  private static final long NO_DOUBT = -1;

  private final IndexReader reader;
  final Symbols pattern;

  /** Whether the bound sought is the first match, and not the rank after the last. */
  private boolean seekingFirst;

  private boolean mindEnds;

  // The bound sought lies after `low`, and not after `high`.
  private long low;
  private long high;

  // What the search for the first match has learnt about the end of the matches.
  private long lastMatch;
  private long firstAfter;

  /** The position of the last suffix whose text, rather than its key, lowered the first bound. */
  private long doubted = NO_DOUBT;

  /** The first match, or the rank where it would be, once that bound is found. */
  private long firstMatch;

  // The shard that holds the bound, once it is known, and that shard's first rank.
  private @Nullable ShardReader shard;
  private long shardStart;

  // The section that holds the bound, once it is known, and that section's first rank.
  private @Nullable Section current;
  private long currentStart;

  // The rank in that section that is probed next, and its position.
  private int expectedRank;
  private long expectedPosition;

  Search(IndexReader reader, Symbols pattern) {
    this.reader = reader;
    this.pattern = pattern;
  }

  /** The ranks whose suffixes start with a pattern. */
  static RankRange find(IndexReader reader, Symbols pattern) {
    return run(reader, pattern).settle();
  }

  /** A search that has found both its bounds. */
  static Search run(IndexReader reader, Symbols pattern) {
    Search search = new Search(reader, pattern);
    search.findBounds(-1);
    return search;
  }

  private void findBounds(long after) {
    if (startFirstBound(after)) {
      narrowInShard();
    }
    if (startLastBound()) {
      narrowInShard();
    }
  }

  /** The answer, once both bounds are found. */
  RankRange settle() {
    // A search that ignores document ends can only mistake a suffix before the range for a later
    // one. So it is right if its last step down was, and one look at an end tells.
    if (doubted != NO_DOUBT && reader.text().compare(doubted, pattern) < 0) {
      mindEnds = true;
      findBounds(firstMatch);
    }
    return new RankRange(firstMatch, high);
  }

  /** The length of the longest prefix of the pattern that occurs, once both bounds are found. */
  long longestPrefix() {
    if (!settle().isEmpty()) {
      return pattern.length();
    }
    // It is a prefix of one of the two suffixes between which the pattern would sort.
    StoredText text = reader.text();
    long longest = 0;
    for (long rank = Math.max(0, high - 1); rank <= high && rank < text.symbols(); rank++) {
      long position = reader.position(rank);
      int agreed = text.agreement(position, pattern);
      if (agreed > longest) {
        longest = Math.max(longest, Math.min(agreed, text.suffixEnd(position) - position));
      }
    }
    return longest;
  }

  /** Starts on the first match after a rank, and says whether a shard is left to be searched. */
  boolean startFirstBound(long after) {
    lastMatch = -1;
    firstAfter = reader.text().symbols();
    seekingFirst = true;
    return startInShard(after);
  }

  /** Starts on the end of the matches, and says whether a shard is left to be searched. */
  boolean startLastBound() {
    firstMatch = high;
    seekingFirst = false;
    return lastMatch >= firstMatch && lastMatch < firstAfter && startInShard(lastMatch);
  }

  private boolean startInShard(long after) {
    low = after;
    high = firstAfter;
    if (high - low <= 1) {
      return false;
    } else if (current != null && low >= currentStart && high <= currentStart + current.size()) {
      return true;
    }
    narrowToShard();
    if (high - low <= 1) {
      return false;
    }
    int number = reader.shardOf(low);
    shard = reader.shard(number);
    shardStart = reader.firstRank(number);
    current = null;
    return true;
  }

  private void narrowToShard() {
    int first = low < 0 ? 0 : reader.shardOf(low) + 1;
    int last = reader.shardOf(high - 1);
    while (first <= last) {
      int middle = (first + last) >>> 1;
      int order = reader.compareFirstKey(middle, pattern);
      long rank = reader.firstRank(middle);
      if (order == SuffixKey.UNDECIDED
          ? probeText(rank, reader.position(rank))
          : move(rank, order, NO_DOUBT)) {
        first = middle + 1;
      } else {
        last = middle - 1;
      }
    }
  }

  ShardReader shard() {
    return Objects.requireNonNull(shard);
  }

  private Section section() {
    return Objects.requireNonNull(current);
  }

  long lowInShard() {
    return low - shardStart;
  }

  long highInShard() {
    return high - shardStart;
  }

  /** Whether a rank between the ends has a key. */
  boolean hasKeyLeft() {
    return pivot(shardStart, shard().keyShift()) > 0;
  }

  /** Probes the key at a rank of a section and the one after, if they lie between the ends. */
  void probeKeysFrom(Section section, long startInShard, int first) {
    long start = shardStart + startInShard;
    int stride = 1 << section.keyShift();
    for (int rank = first; rank <= first + stride && start + rank < high; rank += stride) {
      if (start + rank > low && rank < section.size()) {
        probeKey(section, start, rank);
      } else if (start + rank > low) {
        probeFirstKey(startInShard + rank);
      }
    }
    if (low >= start && high <= start + section.size()) {
      current = section;
      currentStart = start;
    }
  }

  private void narrowInShard() {
    narrowToKeys(true);
    narrowBetweenKeys(section(), currentStart);
  }

  /** Probes the directory's keys and then a section's, which it may first draw into the cache. */
  void narrowToKeys(boolean prefetch) {
    if (current == null) {
      int shift = shard().sectionShift();
      for (long rank; (rank = pivot(shardStart, shift)) > 0; ) {
        probeFirstKey(rank);
      }
      current = shard().section(lowInShard());
      currentStart = shardStart + (lowInShard() >> shift << shift);
    }
    Section section = current;
    if (prefetch) {
      section.prefetchKeys((int) (low - currentStart), (int) (high - currentStart));
    }
    for (int rank; (rank = (int) pivot(currentStart, section.keyShift())) > 0; ) {
      probeKey(section, currentStart, rank);
    }
  }

  private void probeFirstKey(long rank) {
    int order = shard().compareFirstKey(rank, pattern);
    if (order == SuffixKey.UNDECIDED) {
      probeText(shardStart + rank, shard().position(rank));
    } else {
      move(shardStart + rank, order, NO_DOUBT);
    }
  }

  private void probeKey(Section section, long start, int rank) {
    int order = section.compareKey(rank, pattern);
    if (order == SuffixKey.UNDECIDED) {
      probeText(start + rank, section.position(rank));
    } else {
      move(start + rank, order, NO_DOUBT);
    }
  }

  /** Prepares for the steps between two keys. Only those that read the text need positions. */
  void expectRanks(Prefetcher loads) {
    int after = (int) (low - currentStart);
    if (seekingFirst && lastMatch < high) {
      section().prefetchPositions(after + 1, (int) (high - currentStart), loads);
    }
    section().prefetchRunEnds(after, loads);
  }

  void expectLcps(Prefetcher loads) {
    section().prefetchLcps((int) (low - currentStart), (int) (high - currentStart), loads);
  }

  /** Finds the bound by the LCPs, or else chooses the text to probe next and returns true. */
  boolean expectText(Prefetcher loads) {
    expectedRank = scanLcps(section(), currentStart, 2) ? 0 : (int) pivot(currentStart, 0);
    if (expectedRank > 0) {
      expectedPosition = section().position(expectedRank);
      reader.text().prefetch(expectedPosition, loads);
    }
    return expectedRank > 0;
  }

  void probeExpectedText() {
    probeText(currentStart + expectedRank, expectedPosition);
  }

  private void narrowBetweenKeys(Section section, long start) {
    if (scanLcps(section, start)) {
      return;
    } else if (reader.isRemote() && seekingFirst) {
      narrowWithFewLooks(section, start);
      return;
    }
    section.prefetchPositions((int) (low - start), (int) (high - start));
    for (int rank; (rank = (int) pivot(start, 0)) > 0; ) {
      probeText(start + rank, section.position(rank));
      if (scanLcps(section, start)) {
        return;
      }
    }
  }

  private void narrowWithFewLooks(Section section, long start) {
    RankGuess guess = new RankGuess(section, pattern);
    int likelyEnd = (int) (high - start);
    if (likelyEnd < section.size() && isDecidedByKey(section, likelyEnd)) {
      int agreed = section.keyAgreement(likelyEnd, pattern);
      guess.noteKey(likelyEnd, agreed);
      passDown(section, start, agreed);
    }
    int lowest = (int) (low - start);
    if (isDecidedByKey(section, lowest)) {
      int agreed = section.keyAgreement(lowest, pattern);
      guess.noteKey(lowest, agreed);
      likelyEnd = passUp(section, start, agreed);
    }
    for (int look = 0; high - low > 1 && !scanLcps(section, start); look++) {
      int first = (int) (low - start) + 1;
      int end = Math.max(first + 1, (int) Math.min(likelyEnd, high - start));
      int rank = (first + end - 1) >>> 1;
      // A guess takes far longer than a look at cached text, and far less time than a request.
      if (look < MOST_GUESSES && !reader.text().isCached(section.position(rank))) {
        rank = guess.among(first, end);
      }
      long position = section.position(rank);
      int agreed = reader.text().agreement(position, pattern);
      if (agreed < pattern.length() && position + agreed < reader.text().symbols()) {
        guess.note(agreed, reader.text().symbolAt(position + agreed));
      }
      if (probeText(start + rank, position)) {
        likelyEnd = passUp(section, start, agreed);
      } else if (agreed < pattern.length()) {
        passDown(section, start, agreed);
      }
    }
  }

  /** Whether a rank has a key, and that key shows where its suffix and the pattern part. */
  private boolean isDecidedByKey(Section section, int rank) {
    return rank % (1 << section.keyShift()) == 0
        && Math.abs(section.compareKey(rank, pattern)) == 1;
  }

  /**
   * The suffix at {@code low} agrees with the pattern in so many symbols, and is then smaller. So
   * are those after it that share more than that with it, and this moves past them.
   *
   * @return the first rank that shares less. It is larger than the pattern, unless the agreement
   *     ran across the end of a document, so this only guides the next look.
   */
  private int passUp(Section section, long start, int agreed) {
    int before = (int) (high - start);
    int next = section.firstLcpBelow(agreed + 1L, (int) (low - start) + 1, before);
    low = start + next - 1;
    return section.firstLcpBelow(agreed, next, before);
  }

  /**
   * The suffix at {@code high} agrees with the pattern in so many symbols, and is then larger. So
   * are those before it that share more than that with it, and those that share less are smaller.
   */
  private void passDown(Section section, long start, int agreed) {
    int last = (int) (high - start);
    int first = section.lastLcpBelow(agreed, (int) (low - start) + 1, last);
    low = start + first - 1;
    lowerHigh(start + section.lastLcpBelow(agreed + 1L, first, last));
    firstAfter = high;
  }

  /** An LCP never runs across the end of a document, so a step that it shows leaves no doubt. */
  private void lowerHigh(long rank) {
    doubted = rank < high ? NO_DOUBT : doubted;
    high = rank;
  }

  /**
   * Finds the bound if an end of the search is a match, and says whether it did. The matches reach
   * as far as the LCPs are as long as the pattern.
   */
  private boolean scanLcps(Section section, long start) {
    return scanLcps(section, start, reader.isRemote() ? 2 : MIN_SCAN);
  }

  private boolean scanLcps(Section section, long start, int fewestRanks) {
    int after = (int) (low - start);
    int before = (int) (high - start);
    if (before - after < fewestRanks) {
      return false;
    } else if (!seekingFirst) {
      high = start + section.firstLcpBelow(pattern.length(), after + 1, before);
      // A first match that shares the pattern with the next suffix is as long as the pattern.
      doubted = low == firstMatch && high > low + 1 ? NO_DOUBT : doubted;
      return true;
    } else if (lastMatch >= high && before < section.size()) {
      lowerHigh(start + section.lastLcpBelow(pattern.length(), after + 1, before));
      return true;
    }
    return false;
  }

  /**
   * The middle multiple of 2^shift between the ends, counted from a start, or 0 if there is none.
   */
  private long pivot(long start, int shift) {
    long first = ((low - start) >> shift) + 1;
    long last = (high - 1 - start) >> shift;
    return first <= last ? ((first + last) >>> 1) << shift : 0;
  }

  private boolean probeText(long rank, long position) {
    StoredText text = reader.text();
    int order =
        mindEnds ? text.compare(position, pattern) : text.compareAcrossEnds(position, pattern);
    return move(rank, order, position);
  }

  /** Moves an end of the search to a rank that was probed, and says whether it was the low one. */
  private boolean move(long rank, int order, long doubt) {
    if (order == 0) {
      lastMatch = Math.max(lastMatch, rank);
    } else if (order > 0) {
      firstAfter = rank;
    }
    if (order < 0 || (order == 0 && !seekingFirst)) {
      low = rank;
      return true;
    }
    high = rank;
    doubted = seekingFirst ? doubt : doubted;
    return false;
  }
}
