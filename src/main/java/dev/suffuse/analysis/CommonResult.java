package dev.suffuse.analysis;

import dev.suffuse.query.Match;
import java.util.List;

/**
 * The longest string that enough documents hold. Its symbols are those of any place's document,
 * from that place's offset on.
 *
 * @param length its symbols, or 0 if not even one is shared
 * @param places occurrences in different documents, in corpus order; none if the length is 0
 */
public record CommonResult(long length, List<Match> places) {
  /** Copies the list. */
  public CommonResult {
    places = List.copyOf(places);
  }
}
