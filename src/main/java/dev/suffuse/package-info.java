/** What every package shares: the exceptions a caller can tell apart, and the internal mark. */
@NullMarked
package dev.suffuse;

import org.jspecify.annotations.NullMarked;
