/** The command line. Each command parses its arguments, calls the library or a job, and prints. */
@NullMarked
package dev.suffuse.cli;

import org.jspecify.annotations.NullMarked;
