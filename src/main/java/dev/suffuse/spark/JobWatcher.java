package dev.suffuse.spark;

import dev.suffuse.ProgressListener;
import java.time.Duration;
import java.util.HashSet;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.jspecify.annotations.Nullable;

/**
 * Follows the one job that an engine is running, among all the jobs of its context. It reports the
 * job's progress and its waits, and cancels it if no executor gets as far as a first task.
 */
final class JobWatcher extends SparkListener {
  /** The local property that marks a job as the expected one. */
  static final String PROPERTY = "suffuse.job";

  /** A standalone master replaces an executor that dies as it starts, and does so for ever. */
  private static final int MAX_FAILED_STARTS = 10;

  private final JavaSparkContext spark;
  private final ProgressListener progress;
  private final Duration patience;
  private final Set<Integer> stages = new HashSet<>();
  private final Set<Long> running = new HashSet<>();
  private String expected = "";
  private int jobId = -1;
  private boolean ended;
  private long total;
  private long done;
  private long shuffledBytes;
  private @Nullable Reminder reminder;
  private long idleSince;
  private String lastLoss = "";
  private boolean anyTaskStarted;
  private final Set<String> failedStarts = new HashSet<>();
  private long firstFailedStart;

  JobWatcher(JavaSparkContext spark, ProgressListener progress) {
    this.spark = spark;
    this.progress = progress;
    patience = Duration.ofMillis(Math.max(1000, Executors.patience(spark.getConf()).toMillis()));
  }

  /** Starts afresh, and gives the mark for the next job. Call one of the waits after the job. */
  synchronized String expectJob(long tasks) {
    total = tasks;
    expected = UUID.randomUUID().toString();
    stages.clear();
    running.clear();
    jobId = -1;
    ended = false;
    done = 0;
    idleSince = System.nanoTime();
    reminder = new Reminder(patience, this::reportWait);
    return expected;
  }

  private synchronized void reportWait() {
    Duration idle = since(idleSince);
    if (reminder != null && running.isEmpty() && idle.compareTo(patience) >= 0) {
      progress.stage(
          "no task has run for %s s; %s"
              .formatted(
                  idle.toSeconds(),
                  lastLoss.isEmpty()
                      ? "the cluster is busy, or no machine has the cores and memory asked for"
                      : "the last executor to be lost was " + lastLoss));
    }
  }

  private static Duration since(long nanoTime) {
    return Duration.ofNanos(System.nanoTime() - nanoTime);
  }

  /** One bad machine fails many starts before a good one makes its first, so time must pass too. */
  @Override
  public synchronized void onExecutorRemoved(SparkListenerExecutorRemoved event) {
    String reason = String.valueOf(event.reason()).lines().findFirst().orElse("");
    lastLoss = event.executorId() + " (" + reason + ")";
    if (anyTaskStarted) {
      return;
    }
    if (failedStarts.isEmpty()) {
      firstFailedStart = System.nanoTime();
    }
    failedStarts.add(event.executorId());
    if (jobId >= 0
        && failedStarts.size() >= MAX_FAILED_STARTS
        && since(firstFailedStart).compareTo(patience) >= 0) {
      spark.sc().cancelJob(jobId, Failures.failedStarts(failedStarts.size(), lastLoss));
    }
  }

  private boolean isExpected(@Nullable Properties properties) {
    return properties != null && expected.equals(properties.getProperty(PROPERTY));
  }

  @Override
  public synchronized void onJobStart(SparkListenerJobStart event) {
    if (isExpected(event.properties())) {
      jobId = event.jobId();
    }
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
    if (isExpected(event.properties())) {
      stages.add(event.stageInfo().stageId());
    }
  }

  @Override
  public synchronized void onTaskStart(SparkListenerTaskStart event) {
    anyTaskStarted = true;
    if (stages.contains(event.stageId())) {
      running.add(event.taskInfo().taskId());
    }
  }

  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd event) {
    if (stages.contains(event.stageId())) {
      running.remove(event.taskInfo().taskId());
      idleSince = System.nanoTime();
      if (event.taskInfo().successful() && event.taskMetrics() != null) {
        shuffledBytes += event.taskMetrics().shuffleWriteMetrics().bytesWritten();
        done = Math.min(total, done + 1);
        progress.tasks(done, total);
      }
      notifyAll();
    }
  }

  @Override
  public synchronized void onJobEnd(SparkListenerJobEnd event) {
    if (event.jobId() == jobId) {
      ended = true;
      notifyAll();
    }
  }

  /** Waits for the events of a job that has succeeded, but not for long: Spark may drop some. */
  synchronized void awaitJobEnd() {
    if (reminder != null) {
      reminder.close();
      reminder = null;
    }
    await(() -> ended, Duration.ofSeconds(2));
  }

  /** Waits until a failed job writes no more files, so that a clean-up leaves none. */
  synchronized void awaitLastTask() {
    awaitJobEnd();
    await(running::isEmpty, Duration.ofSeconds(20));
  }

  private synchronized void await(BooleanSupplier condition, Duration limit) {
    long deadline = System.nanoTime() + limit.toNanos();
    try {
      while (!condition.getAsBoolean() && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  synchronized long shuffledBytes() {
    return shuffledBytes;
  }
}
