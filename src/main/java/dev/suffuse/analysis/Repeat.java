package dev.suffuse.analysis;

import dev.suffuse.query.Match;
import java.util.List;

/**
 * A string that occurs more than once. Its symbols are those of any place's document, from that
 * place's offset on.
 *
 * @param length its symbols
 * @param count its occurrences, overlapping ones too
 * @param places the occurrences of lowest rank, in corpus order
 */
public record Repeat(long length, long count, List<Match> places) {
  /** Copies the list. */
  public Repeat {
    places = List.copyOf(places);
  }
}
