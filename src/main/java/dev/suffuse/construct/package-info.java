/**
 * Builds an index: start at {@link dev.suffuse.construct.IndexBuilder}. {@code
 * docs/architecture.md} explains the stages.
 */
@NullMarked
package dev.suffuse.construct;

import org.jspecify.annotations.NullMarked;
