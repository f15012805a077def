/** Spark jobs that read a whole index: figures, repeats, transforms, deduplication, proofs. */
@NullMarked
package dev.suffuse.analysis;

import org.jspecify.annotations.NullMarked;
