package dev.suffuse.cli;

import dev.suffuse.BadInputException;
import dev.suffuse.DamagedIndexException;
import dev.suffuse.UnsupportedIndexException;
import dev.suffuse.spark.Failures;
import java.io.PrintWriter;
import java.io.StringWriter;

/** Turns a failure into a line on stderr and an exit status. */
final class ExitStatus {
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int BAD_INDEX = 3;

  private ExitStatus() {}

  static int report(Throwable failure, Console console, boolean verbose) {
    if (failure instanceof Console.ReaderGoneException) {
      return 0;
    }
    console.flushQuietly();
    int status = of(failure);
    console.error(status == FAILED ? explain(failure) : String.valueOf(failure.getMessage()));
    if (verbose) {
      StringWriter trace = new StringWriter();
      failure.printStackTrace(new PrintWriter(trace));
      trace.toString().lines().forEach(line -> console.note(line.replace('\t', ' ')));
    }
    return status;
  }

  private static int of(Throwable failure) {
    if (failure instanceof BadInputException) {
      return BAD_INPUT;
    }
    return failure instanceof DamagedIndexException || failure instanceof UnsupportedIndexException
        ? BAD_INDEX
        : FAILED;
  }

  private static String explain(Throwable failure) {
    String advice = Failures.advice(failure);
    if (advice != null) {
      return advice;
    }
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return root.toString().lines().findFirst().orElse("") + " (--verbose shows more)";
  }
}
