package dev.suffuse.spark;

import dev.suffuse.ProgressListener;
import java.time.Duration;
import java.util.HashSet;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.jspecify.annotations.Nullable;

/** Follows the one job that an engine is running, among all the jobs of its context. */
final class JobWatcher extends SparkListener {
  /** The local property that marks a job as the expected one. */
  static final String PROPERTY = "suffuse.job";

  private final ProgressListener progress;
  private final Set<Integer> stages = new HashSet<>();
  private String expected = "";
  private int jobId = -1;
  private boolean ended;
  private long total;
  private long done;
  private long running;
  private long shuffledBytes;

  JobWatcher(ProgressListener progress) {
    this.progress = progress;
  }

  /** Starts afresh, and gives the mark for the next job. */
  synchronized String expectJob(long tasks) {
    total = tasks;
    expected = UUID.randomUUID().toString();
    stages.clear();
    jobId = -1;
    ended = false;
    done = 0;
    running = 0;
    return expected;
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
    if (stages.contains(event.stageId())) {
      running++;
    }
  }

  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd event) {
    if (stages.contains(event.stageId())) {
      running--;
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
    await(() -> ended, Duration.ofSeconds(2));
  }

  /** Waits until a failed job writes no more files, so that a clean-up leaves none. */
  synchronized void awaitLastTask() {
    awaitJobEnd();
    await(() -> running <= 0, Duration.ofSeconds(20));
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
