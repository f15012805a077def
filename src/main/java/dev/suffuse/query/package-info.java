/** The query library: start at {@link dev.suffuse.query.SuffixIndex}. It needs only the JDK. */
@NullMarked
package dev.suffuse.query;

import org.jspecify.annotations.NullMarked;
