package dev.suffuse.format;

import dev.suffuse.BadInputException;
import dev.suffuse.Internal;
import java.text.Normalizer;
import java.util.List;

/** Applies the steps of {@link Coding#normalize}, to documents and to patterns alike. */
@Internal
public final class Normalization {
  /** Composes characters to Unicode's normal form C. */
  public static final String NFC = "nfc";

  /** Lower-cases each character by itself, whatever the locale. */
  public static final String LOWERCASE = "lowercase";

  /** Turns CRLF and CR into LF. */
  public static final String NEWLINES = "newlines";

  /** Upper-cases the ASCII letters of a sequence. */
  public static final String UPPERCASE_BASES = "uppercase-bases";

  private Normalization() {}

  /** Returns the text after the steps, in time linear in its length. */
  public static String apply(List<String> steps, String text) {
    String result = text;
    for (String step : steps) {
      result =
          switch (step) {
            case NFC -> compose(result);
            // Some letters have a composed form in lower case only.
            case LOWERCASE -> steps.contains(NFC) ? compose(lower(result)) : lower(result);
            case NEWLINES -> result.replace("\r\n", "\n").replace('\r', '\n');
            case UPPERCASE_BASES -> upperBases(result);
            default ->
                throw new BadInputException(
                    "This release does not know the normalization '" + step + "'. Upgrade it.");
          };
    }
    return result;
  }

  private static String compose(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  /** Ignores context, so a part of a text folds as it does in the whole: sigma has one form. */
  private static String lower(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int character = text.codePointAt(i);
      out.appendCodePoint(character == 'ς' ? 'σ' : Character.toLowerCase(character));
      i += Character.charCount(character);
    }
    return out.toString();
  }

  private static String upperBases(String text) {
    char[] letters = text.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      if (letters[i] >= 'a' && letters[i] <= 'z') {
        letters[i] = Character.toUpperCase(letters[i]);
      }
    }
    return new String(letters);
  }
}
