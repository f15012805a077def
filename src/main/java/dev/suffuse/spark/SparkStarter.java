package dev.suffuse.spark;

import dev.suffuse.Internal;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Starts Spark for a command: embedded on loopback, unless a master is given. */
@Internal
public final class SparkStarter {
  private SparkStarter() {}

  /** The settings given, over those from spark-submit, over our defaults. */
  public static SparkConf configure(
      String command, @Nullable String master, Map<String, String> settings) {
    SparkConf conf = new SparkConf();
    settings.forEach(conf::set);
    if (master != null) {
      conf.setMaster(master);
    }
    conf.setIfMissing("spark.master", "local[*]");
    conf.setIfMissing("spark.app.name", "suffuse " + command);
    // The bypass writer would write every shuffled byte to disk twice.
    conf.setIfMissing("spark.shuffle.sort.bypassMergeThreshold", "0");
    conf.setIfMissing("spark.shuffle.file.buffer", "1m");
    conf.setIfMissing("spark.ui.showConsoleProgress", "false");
    if (conf.get("spark.master").startsWith("local")) {
      conf.setIfMissing("spark.driver.bindAddress", "127.0.0.1");
      conf.setIfMissing("spark.driver.host", "127.0.0.1");
      conf.setIfMissing("spark.ui.enabled", "false");
      // With no network between tasks, these cost more than they save.
      conf.setIfMissing("spark.shuffle.compress", "false");
      conf.setIfMissing("spark.shuffle.spill.compress", "false");
      conf.setIfMissing("spark.broadcast.compress", "false");
      conf.setIfMissing("spark.shuffle.checksum.enabled", "false");
      conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
    }
    return conf;
  }

  public static JavaSparkContext start(SparkConf conf) {
    return new JavaSparkContext(conf);
  }
}
