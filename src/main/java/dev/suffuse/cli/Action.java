package dev.suffuse.cli;

import java.io.IOException;

/** A command, whose arguments picocli has filled in. */
interface Action {
  void run(Console console) throws IOException;
}
