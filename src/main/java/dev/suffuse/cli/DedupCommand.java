package dev.suffuse.cli;

import dev.suffuse.Words;
import dev.suffuse.analysis.DedupResult;
import dev.suffuse.analysis.Deduplicator;
import dev.suffuse.spark.LazySpark;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code suffuse dedup}. */
@Command(name = "dedup", description = "Write the corpus without its repeats.", sortOptions = false)
final class DedupCommand implements Action {
  @Mixin private IndexMixin index;
  @Mixin private WindowJobMixin job;

  @Option(
      names = "--keep",
      paramLabel = "first|none",
      description = "Keep the first copy of a window (default), or none.")
  private Deduplicator.Keep keep = Deduplicator.Keep.FIRST;

  @Option(
      names = "--boundary",
      paramLabel = "UNIT",
      description = "Remove only a whole character (default), word or line.")
  private Deduplicator.Boundary boundary = Deduplicator.Boundary.CHARACTER;

  @Option(
      names = "--max-duplicate-share",
      paramLabel = "S",
      description = "Drop a document that is more than this share duplicate, such as 0.8.")
  private double maxShare = 1;

  @Option(names = "--ranges", description = "Write the ranges that go, in place of text.")
  private boolean ranges;

  @Option(
      names = "--format",
      paramLabel = "jsonl|parquet",
      description = "Format of the output (default: jsonl).")
  private Deduplicator.Format format = Deduplicator.Format.JSONL;

  @Mixin private AlsoMixin also;
  @Mixin private SparkMixin spark;

  @Override
  public void run(Console console) {
    DedupResult result;
    try (LazySpark cluster = spark.open("dedup")) {
      Deduplicator dedup =
          Deduplicator.on(cluster)
              .index(also.locations(index).toArray(String[]::new))
              .minLength(job.minLength)
              .output(job.output)
              .keep(keep)
              .boundary(boundary)
              .maxDuplicateShare(maxShare)
              .ranges(ranges)
              .format(format)
              .progress(new ProgressPrinter(console));
      result = (job.blockSize == null ? dedup : dedup.blockSize(job.blockSize)).run();
    }
    console.line(job.json ? result.toJson() : summary(result));
  }

  private static String summary(DedupResult result) {
    return String.format(
        Locale.ROOT,
        "Removed %,d of %s (%s).%nKept %,d of %s, %,d of them shorter."
            + " Dropped %,d as empty and %,d as over the share.",
        result.removedSymbols(),
        Words.count(result.symbols(), "symbol"),
        WindowJobMixin.percent(result.removedShare()),
        result.keptDocuments(),
        Words.count(result.documents(), "document"),
        result.changedDocuments(),
        result.emptyDocuments(),
        result.overShareDocuments());
  }
}
