package dev.suffuse.analysis;

import dev.suffuse.Internal;
import dev.suffuse.ProgressListener;
import dev.suffuse.Words;
import dev.suffuse.format.IndexReader;
import dev.suffuse.format.Manifest;
import dev.suffuse.format.ManifestFile;
import dev.suffuse.format.Storage;
import dev.suffuse.format.StoredIndex;
import dev.suffuse.hadoop.HadoopStorage;
import dev.suffuse.spark.Channels;
import dev.suffuse.spark.Cluster;
import dev.suffuse.spark.Engine;
import dev.suffuse.spark.Exchange;
import dev.suffuse.spark.SharedPaths;
import dev.suffuse.spark.Steps;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Proves an index right, in linear work and with nothing taken from its builder.
 *
 * <pre>{@code
 * VerifyResult result = IndexVerifier.on(spark).index("corpus.idx").verify();
 * }</pre>
 *
 * <p>It checks every page's checksum, the document tables, and each search key against the text.
 * The arrays are proved by making them a second time from themselves and the text. No hash takes
 * part, so the proof has no chance of error.
 *
 * <p><b>What is compared.</b> Each rank q whose suffix does not start a document <i>induces</i> the
 * position SA[q] - 1, under the key (the symbol there, q). Each document induces its last position,
 * under the key (the symbol there, its place among the documents), which comes before that symbol's
 * other keys. The stored suffix array must be the induced positions in key order. The stored LCP
 * must be 0 at rank 0 and where the key's symbol changes; else 1 after the key of a document; else,
 * between the keys (c, p) and (c, q), one more than the least stored LCP of the ranks p + 1 to q.
 *
 * <p><b>A permutation.</b> The last position of a document is induced once, and any other as often
 * as the position after it is stored. Stored and induced are equal, so each occurs once.
 *
 * <p><b>The order.</b> Two suffixes are ranked by their first symbols, then a suffix of one symbol
 * first and two such by document, and else as their successors are. By induction on the length of
 * the shorter suffix, that is the order of the suffixes.
 *
 * <p><b>Every LCP value.</b> The order being right, the true values L obey the same three rules as
 * the stored values S. We show min(S[r], k) = min(L[r], k) for all r, by induction on k. It holds
 * for k = 0, as no value is negative. The first two rules give S[r] = L[r] outright. By the third,
 * min(S[r], k + 1) is 1 + the least min(S[q], k) over a range of ranks q, and the same goes for L
 * over the same range, where the two agree. For k beyond both values this says S[r] = L[r], so no
 * value is too small or too large, even where wrong values would vouch for each other.
 *
 * <p><b>Cost.</b> A task reads one block of the text or of the arrays, in order. Three shuffles
 * take about 12 bytes of scratch disk a symbol, divided by the number of passes.
 */
public final class IndexVerifier {
  private final Cluster cluster;
  private String location = "";
  private long blockSize;
  private int passes = 1;
  private ProgressListener progress = ProgressListener.NONE;

  private IndexVerifier(Cluster cluster) {
    this.cluster = cluster;
  }

  /** A verifier that runs on a context, and leaves it running. */
  public static IndexVerifier on(JavaSparkContext spark) {
    return on(Cluster.of(spark));
  }

  /** A verifier that starts no Spark until it needs one. */
  @Internal
  public static IndexVerifier on(Cluster cluster) {
    return new IndexVerifier(cluster);
  }

  /** The index, as a local path or a Hadoop URI, which every executor must reach. */
  public IndexVerifier index(String path) {
    location = path;
    return this;
  }

  /** The most symbols a task works on, which sets its memory. By default what an executor fits. */
  public IndexVerifier blockSize(long symbols) {
    blockSize = JobArguments.atLeast(1, "block size", symbols);
    return this;
  }

  /** In how many passes the ranks are checked. More take longer and less disk. By default 1. */
  public IndexVerifier passes(int count) {
    passes = (int) JobArguments.atLeast(1, "number of passes", count);
    return this;
  }

  /** Who hears of the progress. By default nobody. */
  public IndexVerifier progress(ProgressListener listener) {
    progress = listener;
    return this;
  }

  /**
   * Runs the whole proof.
   *
   * @throws dev.suffuse.DamagedIndexException with the name of a file, if anything is wrong
   */
  public VerifyResult verify() {
    StoredIndex index = StoredIndex.at(HadoopStorage.writable(location, cluster.hadoop()));
    Manifest manifest = index.manifest();
    try (Engine engine = cluster.engine(progress)) {
      SharedPaths.requireIndex(engine, index);
      VerifyBlocks blocks =
          VerifyBlocks.of(manifest.symbols(), blockSize, engine.cores(), engine.taskMemory());
      progress.stage("checksums and document tables: " + Words.bytes(manifest.bytes()));
      checkFiles(engine, index, Math.max(1, Math.min(blocks.count(), 8 * engine.cores())));
      if (manifest.symbols() > 0) {
        checkArrays(engine, index, blocks);
      }
      return new VerifyResult(manifest, engine.shuffledBytes());
    }
  }

  private static void checkFiles(Engine engine, StoredIndex index, int tasks) {
    Exchange.map(
        engine,
        "verify: checksums",
        tasks,
        task -> {
          Checksums.checkShare(index.storage(), index.manifest(), task, tasks);
          DocumentCheck.checkShare(index, task, tasks);
          return true;
        });
  }

  private void checkArrays(Engine engine, StoredIndex index, VerifyBlocks blocks) {
    progress.stage("survey: " + Words.count(blocks.count(), "block"));
    Landmarks landmarks = Landmarks.find(engine, index, blocks);
    Channels toText = new Channels(blocks.count(), Predecessors.CHANNELS);
    Channels toRanks = Channels.of(blocks.count());
    int rounds = Math.min(passes, blocks.count());
    try (IndexReader reader = index.open()) {
      Stretches proved = new Stretches(blocks, landmarks, new Witness(reader));
      for (int pass = 0; pass < rounds; pass++) {
        String name = rounds == 1 ? "verify" : "verify, pass " + (pass + 1);
        progress.stage(
            "order, LCP and keys" + (rounds == 1 ? "" : ": pass " + (pass + 1) + " of " + rounds));
        int from = (int) ((long) blocks.count() * pass / rounds);
        int to = (int) ((long) blocks.count() * (pass + 1) / rounds);
        proved.addAll(
            Exchange.send(
                    name + ": read ranks",
                    to - from,
                    toText,
                    (task, out) -> Predecessors.ask(index, blocks, from + task, out))
                .relay(
                    name + ": look up symbols",
                    toRanks,
                    (block, in, out) -> Predecessors.answer(index, blocks, block, in, out))
                .relay(
                    name + ": induce",
                    toRanks,
                    (block, in, out) ->
                        block < from || block >= to
                            ? Steps.NONE
                            : Inducer.start(index, blocks, landmarks, block, in, out))
                .receive(
                    engine,
                    name + ": compare",
                    (block, in) -> RunMatcher.match(index, blocks, landmarks, block, in)));
      }
      proved.requireWhole();
    }
  }

  /**
   * Checks only that every file is there, whole, and of this index. It reads them all, on this
   * machine's cores and with no Spark.
   *
   * @throws dev.suffuse.DamagedIndexException with the name of a file, if one is not
   */
  public VerifyResult checksums() {
    Storage storage = HadoopStorage.at(location, cluster.hadoop());
    Manifest manifest = ManifestFile.read(storage);
    Checksums.checkAll(storage, manifest);
    return new VerifyResult(manifest, 0);
  }
}
