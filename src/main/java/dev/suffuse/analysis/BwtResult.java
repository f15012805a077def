package dev.suffuse.analysis;

import dev.suffuse.Internal;
import dev.suffuse.format.Json;

/**
 * What {@link Bwt} wrote.
 *
 * @param symbols the symbols in the {@code .bwt} files, as many as in the corpus
 * @param sentinels the lines in the {@code .sentinels} files, one for each document
 * @param symbolBytes the bytes in a symbol, of which the lowest comes first
 * @param parts the files of either kind
 */
public record BwtResult(long symbols, long sentinels, int symbolBytes, int parts) {
  /** The summary that the directory and the command show. */
  @Internal
  public Json json() {
    return new Json()
        .put("symbols", symbols)
        .put("sentinels", sentinels)
        .put("symbolBytes", symbolBytes)
        .put("parts", parts);
  }
}
