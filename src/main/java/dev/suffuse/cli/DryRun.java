package dev.suffuse.cli;

import dev.suffuse.Words;
import dev.suffuse.construct.BuildEstimate;
import dev.suffuse.format.Json;

/** What {@code build --dry-run} prints. */
final class DryRun {
  private DryRun() {}

  static void print(BuildEstimate estimate, boolean json, Console console) {
    console.line(json ? figures(estimate) : table(estimate));
    if (estimate.taskHeapBytes() > estimate.availableHeapBytes()) {
      console.note("A task may run out of heap. Give more memory, or a smaller --block-size.");
    }
  }

  private static String table(BuildEstimate estimate) {
    return String.join(
        "\n",
        "corpus           about "
            + Words.count(estimate.symbols(), "symbol")
            + ", going by file sizes",
        "partitions       "
            + Words.count(estimate.partitions(), "partition")
            + " of at most "
            + Words.count(estimate.blockSize(), "symbol")
            + ", "
            + estimate.cores()
            + " at once",
        "heap for a task  "
            + Words.bytes(estimate.taskHeapBytes())
            + " of "
            + Words.bytes(estimate.availableHeapBytes()),
        "work directory   " + Words.bytes(estimate.workBytes()) + " (--work-dir)",
        "shuffle files    " + Words.bytes(estimate.shuffleBytes()) + " (spark.local.dir, --passes)",
        "index            "
            + Words.bytes(estimate.indexBytes())
            + " in "
            + Words.count(estimate.shards(), "shard"));
  }

  private static Json figures(BuildEstimate estimate) {
    return new Json()
        .put("symbols", estimate.symbols())
        .put("cores", estimate.cores())
        .put("blockSize", estimate.blockSize())
        .put("partitions", estimate.partitions())
        .put("shards", estimate.shards())
        .put("taskHeapBytes", estimate.taskHeapBytes())
        .put("availableHeapBytes", estimate.availableHeapBytes())
        .put("workBytes", estimate.workBytes())
        .put("shuffleBytes", estimate.shuffleBytes())
        .put("indexBytes", estimate.indexBytes());
  }
}
