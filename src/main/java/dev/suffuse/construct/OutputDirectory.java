package dev.suffuse.construct;

import dev.suffuse.BadInputException;
import dev.suffuse.DamagedIndexException;
import dev.suffuse.UnsupportedIndexException;
import dev.suffuse.format.LocalStorage;
import dev.suffuse.format.Manifest;
import dev.suffuse.format.ManifestFile;
import dev.suffuse.format.WritableStorage;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An index directory while a build owns it. The build's files lie in {@code _build} and in a data
 * directory of its own, so an earlier index is untouched until the new manifest is committed.
 */
final class OutputDirectory implements AutoCloseable {
  /** Which build the checkpoints are of. */
  private record Job(String fingerprint, String id, @Nullable WritableStorage workRoot)
      implements Serializable {}

  private static final String BUILD = "_build";
  private static final String JOB = "job";
  private static final String STEPS = "steps";

  /** Raise it when a change gives stored steps or work files another meaning. */
  private static final int CHECKPOINT_VERSION = 1;

  private final WritableStorage storage;
  private final WritableStorage build;
  private final BuildLock lock;
  private final boolean created;
  private final Job job;
  private final Journal journal;

  private OutputDirectory(
      WritableStorage storage,
      @Nullable WritableStorage workRoot,
      String fingerprint,
      BuildSettings settings)
      throws IOException {
    this.storage = storage;
    build = storage.child(BUILD);
    created = storage instanceof LocalStorage local && !Files.exists(local.path());
    lock = BuildLock.acquire(build, storage);
    try {
      checkUsable(storage, settings.overwrite); // Another build may have ended before the lock.
      Job earlier = Journal.read(build, JOB, Job.class);
      if (earlier != null && earlier.fingerprint().equals(fingerprint)) {
        job = new Job(fingerprint, earlier.id(), workRoot);
      } else {
        if (!settings.overwrite && ManifestFile.isPresent(storage)) {
          throw holdsAnIndex(storage);
        }
        if (earlier != null) {
          settings.progress.stage("starting afresh: the checkpoint is of other input or settings");
          discard(earlier);
        }
        build.delete(STEPS);
        job = new Job(fingerprint, Manifest.newId(), workRoot);
        Journal.write(build, JOB, job);
      }
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
    journal = new Journal(build.child(STEPS), settings.progress);
  }

  /** Refuses an output that holds anything but an unfinished build, or an index to overwrite. */
  static void checkUsable(WritableStorage storage, boolean overwrite) {
    try {
      if (storage.isFile("")) {
        throw new BadInputException("The output " + storage + " is a file. Name a new directory.");
      }
      List<String> names = storage.list("");
      boolean unfinished =
          storage.isFile(BUILD + "/" + BuildLock.FILE) || names.equals(List.of(BUILD));
      if (ManifestFile.isPresent(storage)) {
        if (!overwrite
            && !(unfinished
                && isCommitted(storage, Journal.read(storage.child(BUILD), JOB, Job.class)))) {
          throw holdsAnIndex(storage);
        }
      } else if (!names.isEmpty() && !unfinished) {
        throw new BadInputException(
            "The output "
                + storage
                + " holds files that are no index. Name a new or empty directory.");
      }
    } catch (IOException e) {
      throw unwritable(storage, e);
    }
  }

  static OutputDirectory claim(
      WritableStorage storage,
      @Nullable WritableStorage workRoot,
      String fingerprint,
      BuildSettings settings) {
    try {
      return new OutputDirectory(storage, workRoot, CHECKPOINT_VERSION + fingerprint, settings);
    } catch (IOException e) {
      throw unwritable(storage, e);
    }
  }

  private static BadInputException holdsAnIndex(WritableStorage storage) {
    return new BadInputException(
        "The output " + storage + " already holds an index. Give --overwrite to replace it.");
  }

  private static BadInputException unwritable(WritableStorage storage, IOException e) {
    return new BadInputException(
        "Cannot write to " + storage + " (" + e + "). Name another output.", e);
  }

  /** Whether a job's manifest is the index, and the job died before it had tidied up. */
  private static boolean isCommitted(WritableStorage storage, @Nullable Job job) {
    try {
      return job != null && ManifestFile.read(storage).id().equals(job.id());
    } catch (BadInputException | DamagedIndexException | UnsupportedIndexException e) {
      return false;
    }
  }

  WritableStorage storage() {
    return storage;
  }

  Journal journal() {
    return journal;
  }

  Scratch scratch() {
    return new Scratch(work(job), job.id());
  }

  private WritableStorage work(Job of) {
    WritableStorage root = of.workRoot();
    return root == null ? build.child("work") : root.child("suffuse-" + of.id());
  }

  private void discard(Job of) throws IOException {
    build.delete(STEPS);
    work(of).delete("");
    if (!isCommitted(storage, of)) {
      storage.delete(Manifest.dataDirectory(of.id()));
    }
  }

  /** Makes the new index the one that opens, and then deletes everything else that builds wrote. */
  void commit(Manifest manifest) {
    String data = Manifest.dataDirectory(job.id());
    Set<String> kept = new HashSet<>(Set.of(data + "/" + Ingest.SKIPPED));
    manifest
        .segments()
        .forEach(segment -> kept.addAll(List.of(segment.textFile(), segment.tableFile())));
    manifest.shards().forEach(shard -> kept.add(shard.file()));
    ManifestFile.commit(storage, manifest);
    try {
      for (String file : storage.list(data)) {
        if (!kept.contains(data + "/" + file)) {
          storage.delete(data + "/" + file);
        }
      }
      for (String name : storage.list("")) {
        if (name.matches("data-[0-9a-f]{8}") && !name.equals(data)) {
          storage.delete(name);
        }
      }
      work(job).delete("");
      build.delete(JOB); // First, so that no run resumes from half of the steps.
      storage.delete(BUILD);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Deletes all that this build wrote. */
  void abandon() {
    try {
      discard(job);
      storage.delete(BUILD);
      if (created && storage.list("").isEmpty()) {
        storage.delete("");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
