package dev.suffuse.construct;

/** How the arrays are computed. All give the same arrays. */
public enum Algorithm {
  /** Prefix doubling on Spark, for a corpus of any size. */
  DOUBLING,
  /** Induced sorting in this JVM: the fastest for a corpus that fits its heap. */
  SAIS,
  /** The difference cover algorithm in this JVM. */
  DC3
}
