package dev.suffuse.construct;

import dev.suffuse.BadInputException;
import dev.suffuse.DamagedIndexException;
import dev.suffuse.format.Manifest;
import dev.suffuse.format.StoredIndex;
import dev.suffuse.format.WritableStorage;
import dev.suffuse.hadoop.HadoopStorage;
import dev.suffuse.spark.Cluster;
import dev.suffuse.spark.Engine;
import dev.suffuse.spark.LocalEngine;
import dev.suffuse.spark.SharedPaths;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** One run of a build, from its settings to the committed manifest. */
final class Build implements AutoCloseable {
  private record Ingested(Ingest.Text text, Plan plan) implements Serializable {}

  private final Cluster cluster;
  private final BuildSettings settings;
  private @Nullable Engine engine;

  Build(Cluster cluster, BuildSettings settings) {
    this.cluster = cluster;
    this.settings = settings;
  }

  BuildResult run() {
    Configuration hadoop = cluster.hadoop();
    WritableStorage output = HadoopStorage.writable(settings.output, hadoop);
    WritableStorage work = workRoot(hadoop);
    Duration lease = Lease.term(hadoop);
    Source source = source(output, hadoop);
    if (inMemory()) {
      budget().requireRoughly(source.estimatedSymbols(), source.coding().symbolBytes());
    }
    String fingerprint = source.fingerprint() + settings.fingerprint();
    Engine started = engine(); // A wrong master must not cost an earlier run its checkpoints.
    try (OutputDirectory directory =
        OutputDirectory.claim(output, work, hadoop, fingerprint, lease, settings)) {
      boolean shared = false;
      try {
        directory.requireShared(started);
        if (source instanceof FileSource files) {
          SharedPaths.requireInputs(started, files.corpus().roots(), hadoop);
        }
        shared = true;
        return build(source, directory);
      } catch (BadInputException | DamagedIndexException e) {
        // Running again would not get past this, unless it is the cluster that is wrong.
        if (shared || !directory.continued()) {
          directory.abandon();
        }
        throw e;
      }
    }
  }

  BuildEstimate estimate() {
    Configuration hadoop = cluster.hadoop();
    Source source = source(HadoopStorage.writable(settings.output, hadoop), hadoop);
    Plan plan = plan(source.estimatedSymbols());
    int symbolBytes = source.coding().symbolBytes();
    return inMemory()
        ? BuildEstimate.inMemory(plan, symbolBytes, budget())
        : BuildEstimate.of(plan, symbolBytes, settings.passes, engine().taskMemory());
  }

  private Source source(WritableStorage output, Configuration hadoop) {
    OutputDirectory.checkUsable(output, settings.overwrite);
    if (settings.documents != null) {
      return RddSource.of(settings.documents);
    }
    List<String> own = new ArrayList<>(List.of(output.toString()));
    WritableStorage work = workRoot(hadoop);
    if (work != null) {
      own.addAll(OutputDirectory.workOfBuilds(work));
    }
    return FileSource.plan(settings, hadoop, this::engine, own);
  }

  private @Nullable WritableStorage workRoot(Configuration hadoop) {
    String location = settings.workDirectory;
    return location == null ? null : HadoopStorage.writable(location, hadoop);
  }

  private BuildResult build(Source source, OutputDirectory directory) {
    Journal journal = directory.journal();
    Scratch scratch = directory.scratch();
    Ingest ingest =
        new Ingest(directory.storage(), scratch.id(), source.coding(), scratch.storage());
    Engine started = engine();
    Ingested ingested =
        journal.step("ingest", "", Ingested.class, () -> plan(ingest.run(started, source)));
    Ingest.Text text = ingested.text();
    Plan plan = ingested.plan();
    Manifest manifest =
        new Manifest(
            scratch.id(),
            text.coding(),
            text.segments(),
            plan.shardSize(),
            Manifest.DEFAULT_KEY_STRIDE,
            List.of());
    if (text.symbols() > 0) {
      StoredIndex index = new StoredIndex(directory.storage(), manifest);
      Workspace work = new Workspace(index, text.code(), plan, scratch);
      manifest =
          manifest.withShards(
              inMemory()
                  ? InMemoryConstruction.run(index, budget(), journal)
                  : DistributedConstruction.run(started, journal, work, settings.passes));
    }
    directory.commit(manifest);
    return new BuildResult(
        manifest, source.skippedFiles(), text.skipped(), started.shuffledBytes(), journal);
  }

  private Ingested plan(Ingest.Text text) {
    return new Ingested(text, plan(text.symbols()));
  }

  private Plan plan(long symbols) {
    return Plan.of(
        symbols, settings.blockSize, settings.shardSize, engine().cores(), engine().taskMemory());
  }

  private boolean inMemory() {
    return settings.algorithm != Algorithm.DOUBLING;
  }

  private HeapBudget budget() {
    return HeapBudget.ofThisJvm(settings.algorithm);
  }

  private Engine engine() {
    if (engine == null) {
      boolean needsSpark = !inMemory() || settings.documents != null;
      engine = needsSpark ? cluster.engine(settings.progress) : new LocalEngine();
    }
    return engine;
  }

  @Override
  public void close() {
    if (engine != null) {
      engine.close();
    }
  }
}
