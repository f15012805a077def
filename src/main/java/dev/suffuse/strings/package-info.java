/**
 * String algorithms and structures in memory, over a {@link dev.suffuse.strings.Text} of bytes or
 * tokens. Costs are stated for a text of n symbols, a pattern of m, an alphabet of σ and k matches.
 */
@NullMarked
package dev.suffuse.strings;

import org.jspecify.annotations.NullMarked;
