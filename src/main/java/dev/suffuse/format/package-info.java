/** The bytes on disk, as {@code docs/format.md} specifies them, and the storage they live on. */
@NullMarked
package dev.suffuse.format;

import org.jspecify.annotations.NullMarked;
