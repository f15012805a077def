package dev.suffuse.construct;

import dev.suffuse.BadInputException;
import dev.suffuse.DamagedIndexException;
import dev.suffuse.ProgressListener;
import dev.suffuse.UnsupportedIndexException;
import dev.suffuse.format.LocalStorage;
import dev.suffuse.format.Manifest;
import dev.suffuse.format.ManifestFile;
import dev.suffuse.format.WritableStorage;
import dev.suffuse.hadoop.HadoopStorage;
import dev.suffuse.spark.Engine;
import dev.suffuse.spark.SharedPaths;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * An index directory while a build owns it. The build's files lie in {@code _build} and in a data
 * directory of its own, so an earlier index is untouched until the new manifest is committed.
 */
final class OutputDirectory implements AutoCloseable {
  /** Which build the checkpoints are of. It names no storage, whose settings may hold secrets. */
  private record Job(String fingerprint, String id, @Nullable String workRoot)
      implements Serializable {}

  private static final String BUILD = "_build";
  private static final String JOB = "job";
  private static final String STEPS = "steps";

  /** Starts the name of a build's own directory in a work directory. Listings pass over a dot. */
  private static final String WORK_PREFIX = ".suffuse-";

  private static final Pattern DATA_DIRECTORY = Pattern.compile("data-[0-9a-f]{8}");
  private static final Pattern DATA_FILE =
      Pattern.compile("segment-.*\\.(text|docs)|shard-.*\\.shard|" + Pattern.quote(Ingest.SKIPPED));

  /** Raise it when a change gives stored steps or work files another meaning. */
  private static final int CHECKPOINT_VERSION = 1;

  private final WritableStorage storage;
  private final WritableStorage build;
  private final Configuration hadoop;
  private final BuildLock lock;
  private final ProgressListener progress;
  private final boolean created;
  private final boolean continued;
  private final Job job;
  private final Journal journal;

  private OutputDirectory(
      WritableStorage storage,
      @Nullable String workRoot,
      Configuration hadoop,
      String fingerprint,
      Duration lease,
      BuildSettings settings)
      throws IOException {
    progress = settings.progress;
    this.storage = storage;
    this.hadoop = hadoop;
    build = storage.child(BUILD);
    created = storage instanceof LocalStorage local && !Files.exists(local.path());
    lock = BuildLock.acquire(build, storage, lease, progress);
    try {
      checkUsable(storage, settings.overwrite); // Another build may have ended before the lock.
      Job earlier = Journal.read(build, JOB, Job.class);
      continued = earlier != null && earlier.fingerprint().equals(fingerprint);
      if (earlier != null && continued) {
        job = new Job(fingerprint, earlier.id(), workRoot);
      } else {
        if (!settings.overwrite && holdsIndex(storage)) {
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
      if (build.list("").stream().allMatch(name -> name.startsWith(BuildLock.FILE))) {
        lock.remove();
      }
      lock.close();
      throw e;
    }
    journal = new Journal(build.child(STEPS), progress, this::fence);
  }

  /** Refuses an output that holds anything but an unfinished build, or an index to overwrite. */
  static void checkUsable(WritableStorage storage, boolean overwrite) {
    try {
      if (storage.isFile("")) {
        throw new BadInputException("The output " + storage + " is a file. Name a new directory.");
      }
      List<String> names = storage.list("");
      // Other tools name a directory so too. Ours has the lock's file, or nothing yet.
      boolean unfinished =
          storage.isFile(BUILD + "/" + BuildLock.FILE)
              || (names.equals(List.of(BUILD))
                  && storage.list(BUILD).stream()
                      .allMatch(name -> name.startsWith(BuildLock.FILE)));
      if (holdsIndex(storage)) {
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

  /** A first commit that was cut inside its spare copy has made no index. */
  private static boolean holdsIndex(WritableStorage storage) throws IOException {
    return ManifestFile.isPresent(storage)
        && (storage.isFile(ManifestFile.NAME) || committedId(storage) != null);
  }

  static OutputDirectory claim(
      WritableStorage storage,
      @Nullable WritableStorage work,
      Configuration hadoop,
      String fingerprint,
      Duration lease,
      BuildSettings settings) {
    String workRoot =
        work instanceof LocalStorage ? "file:" + work : work == null ? null : work.toString();
    String whole = Arrays.asList(CHECKPOINT_VERSION, storage, workRoot, fingerprint).toString();
    try {
      return new OutputDirectory(storage, workRoot, hadoop, whole, lease, settings);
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
    return job != null && job.id().equals(committedId(storage));
  }

  private static @Nullable String committedId(WritableStorage storage) {
    try {
      return ManifestFile.read(storage).id();
    } catch (BadInputException | DamagedIndexException | UnsupportedIndexException e) {
      return null;
    }
  }

  /** Whether this run took over the checkpoints of an earlier one. */
  boolean continued() {
    return continued;
  }

  /** Refuses an output or a work directory that executors do not share with the driver. */
  void requireShared(Engine engine) {
    SharedPaths.requireWritable(engine, "the output " + storage, build);
    if (job.workRoot() != null) {
      SharedPaths.requireWritable(
          engine, "the --work-dir " + HadoopStorage.writable(job.workRoot(), hadoop), work(job));
    }
  }

  private void fence() {
    try {
      if (!lock.isHeld()) {
        throw new BadInputException(
            "This build has lost its lock on "
                + storage
                + ", and stops. Another has taken over, or the directory was removed. Wait for the other, or run this one again.");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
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
    String root = of.workRoot();
    return root == null
        ? build.child("work")
        : HadoopStorage.writable(root, hadoop).child(WORK_PREFIX + of.id());
  }

  /** What builds keep in a work directory. The rest of it is the user's, and may be input. */
  static List<String> workOfBuilds(WritableStorage root) {
    try {
      return root.list("").stream()
          .filter(name -> name.startsWith(WORK_PREFIX))
          .map(name -> root.child(name).toString())
          .toList();
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot use the --work-dir " + root + " (" + e + "). Name another.", e);
    }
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
    Set<String> kept = new HashSet<>();
    manifest
        .segments()
        .forEach(segment -> kept.addAll(List.of(segment.textFile(), segment.tableFile())));
    manifest.shards().forEach(shard -> kept.add(shard.file()));
    journal.endReplay();
    fence();
    requirePresent(data, kept);
    ManifestFile.commit(storage, manifest);
    kept.add(data + "/" + Ingest.SKIPPED);
    try {
      for (String file : storage.list(data)) {
        if (!kept.contains(data + "/" + file)) {
          storage.delete(data + "/" + file);
        }
      }
      for (String name : storage.list("")) {
        if (!name.equals(data) && isDataOfABuild(name)) {
          storage.delete(name);
        }
      }
      work(job).delete("");
      removeBuild();
    } catch (IOException e) {
      progress.stage("the index is whole, but some work files are left: " + e);
    }
  }

  /** A checkpoint can outlive the files it names, and an old index must not make way for those. */
  private void requirePresent(String data, Set<String> files) {
    Set<String> missing = new HashSet<>(files);
    try {
      storage.list(data).forEach(file -> missing.remove(data + "/" + file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (!missing.isEmpty()) {
      throw new DamagedIndexException(
          "%s/%s was deleted before its build ended. Run the build again; it starts afresh."
              .formatted(storage, Collections.min(missing)));
    }
  }

  /** The name alone does not tell: a user's {@code data-20250131} has the same form. */
  private boolean isDataOfABuild(String name) throws IOException {
    return DATA_DIRECTORY.matcher(name).matches()
        && !storage.isFile(name)
        && storage.list(name).stream().allMatch(DATA_FILE.asMatchPredicate());
  }

  /** The job goes first, so that no run resumes from half of the steps, and the lock last. */
  private void removeBuild() throws IOException {
    build.delete(JOB);
    for (String name : build.list("")) {
      if (!name.startsWith(BuildLock.FILE)) {
        build.delete(name);
      }
    }
    lock.remove();
  }

  /** Deletes all that this build wrote. */
  void abandon() {
    fence();
    try {
      discard(job);
      removeBuild();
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
