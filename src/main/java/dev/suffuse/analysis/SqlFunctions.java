package dev.suffuse.analysis;

import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;

/** Suffuse in Spark SQL. From Python, register each function's class by its name instead. */
public final class SqlFunctions {
  private SqlFunctions() {}

  /** Registers {@link CountFunction} and {@link LongestMatchFunction} under their SQL names. */
  public static void register(SparkSession session) {
    session.udf().register("suffuse_count", new CountFunction(), DataTypes.LongType);
    session.udf().register("suffuse_longest_match", new LongestMatchFunction(), DataTypes.LongType);
  }
}
