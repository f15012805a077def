package dev.suffuse.analysis;

import java.math.BigInteger;
import java.util.List;

/**
 * The figures of a corpus.
 *
 * @param documents the documents, empty ones included
 * @param symbols the symbols, which is also the number of suffixes
 * @param distinctSubstrings the different strings, none of them empty, that lie inside a document
 * @param meanLcp the mean of the LCP array, or 0 if it is empty
 * @param longestRepeat the longest string that occurs twice, and of several the one that sorts
 *     first; if there is none, a repeat of length 0 with no places
 * @param lcpHistogram the buckets 0, 1, 2 to 3, 4 to 7 and so on, up to the last that is not empty
 * @param repeatedText an entry for each power of two up to the length of the longest repeat
 */
public record StatsResult(
    long documents,
    long symbols,
    BigInteger distinctSubstrings,
    double meanLcp,
    Repeat longestRepeat,
    List<Bucket> lcpHistogram,
    List<Share> repeatedText) {
  /** Copies the lists. */
  public StatsResult {
    lcpHistogram = List.copyOf(lcpHistogram);
    repeatedText = List.copyOf(repeatedText);
  }

  /**
   * The ranks whose LCP value lies in a range.
   *
   * @param min the least value of the range
   * @param max the greatest
   * @param count the number of ranks
   */
  public record Bucket(long min, long max, long count) {}

  /**
   * The text that lies inside some occurrence of a string that occurs twice and is long enough.
   *
   * @param minLength the least length of such a string
   * @param symbols the symbols of that text
   * @param share their part of the corpus, from 0 to 1
   */
  public record Share(long minLength, long symbols, double share) {}
}
