/** Turns input files into documents. */
@NullMarked
package dev.suffuse.corpus;

import org.jspecify.annotations.NullMarked;
