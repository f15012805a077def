package dev.suffuse.cli;

import dev.suffuse.Words;
import dev.suffuse.analysis.IndexVerifier;
import dev.suffuse.analysis.VerifyResult;
import dev.suffuse.spark.LazySpark;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code suffuse verify}. */
@Command(name = "verify", description = "Prove an index right.", sortOptions = false)
final class VerifyCommand implements Action {
  @Mixin private IndexMixin index;

  @Option(names = "--checksums", description = "Check only the checksums, without Spark.")
  private boolean checksums;

  @Option(
      names = "--block-size",
      paramLabel = "N",
      description = "Most symbols a task works on (default: what its memory fits).")
  private @Nullable Long blockSize;

  @Option(
      names = "--passes",
      paramLabel = "N",
      description = "Check in N passes, for less scratch disk (default: 1).")
  private int passes = 1;

  @Option(names = "--json", description = "Print what was checked as JSON.")
  private boolean json;

  @Mixin private SparkMixin spark;

  @Override
  public void run(Console console) {
    VerifyResult result;
    try (LazySpark cluster = spark.open("verify")) {
      IndexVerifier verifier =
          IndexVerifier.on(cluster)
              .index(index.location())
              .passes(passes)
              .progress(new ProgressPrinter(console));
      if (blockSize != null) {
        verifier.blockSize(blockSize);
      }
      result = checksums ? verifier.checksums() : verifier.verify();
    }
    console.line(json ? result.toJson() : sentence(result));
  }

  private String sentence(VerifyResult result) {
    String files = "the checksums of " + Words.count(result.files(), "file");
    return checksums
        ? "OK: " + files + "."
        : "OK: %s, %s, and the order, LCP and keys of %s."
            .formatted(
                files,
                Words.count(result.documents(), "document"),
                Words.count(result.symbols(), "rank"));
  }
}
