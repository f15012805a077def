/**
 * What all jobs share: stages of tasks that exchange packed bytes, and the engines that run them.
 */
@NullMarked
package dev.suffuse.spark;

import org.jspecify.annotations.NullMarked;
