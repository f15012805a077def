/** Storage on a Hadoop file system. */
@NullMarked
package dev.suffuse.hadoop;

import org.jspecify.annotations.NullMarked;
