package example;

import dev.suffuse.query.SuffixIndex;
import java.nio.file.Path;

/** Prints how often a pattern occurs in an index. */
public final class Count {
  private Count() {}

  public static void main(String[] arguments) {
    try (SuffixIndex index = SuffixIndex.open(Path.of(arguments[0]))) {
      System.out.println(index.count(arguments[1]));
    }
  }
}
