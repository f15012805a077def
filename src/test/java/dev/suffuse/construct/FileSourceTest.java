package dev.suffuse.construct;

import static org.assertj.core.api.Assertions.assertThat;

import dev.suffuse.testing.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.LongAccumulator;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerBlockUpdated;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileSourceTest {
  private static final int FILES = 1500;
  private static final String LONG_NAME = "n".repeat(200);

  @TempDir Path directory;

  /** Spark broadcasts what all tasks of a stage share. */
  @Test
  void theListOfInputFilesIsNotSentToEveryTask() throws IOException {
    Path input = Files.createDirectory(directory.resolve("in"));
    for (int i = 0; i < FILES; i++) {
      Files.writeString(input.resolve(LONG_NAME + i + ".txt"), "a");
    }
    LongAccumulator largest = new LongAccumulator(Math::max, 0);
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onBlockUpdated(SparkListenerBlockUpdated event) {
            largest.accumulate(event.blockUpdatedInfo().memSize());
          }
        };
    JavaSparkContext spark = TestSpark.context();
    spark.sc().addSparkListener(listener);
    try {
      String output = directory.resolve("index").toString();
      assertThat(IndexBuilder.on(spark).input(input.toString()).output(output).build().documents())
          .isEqualTo(FILES);
    } finally {
      spark.sc().removeSparkListener(listener);
    }
    assertThat(largest.get()).isBetween(1L, (long) FILES * LONG_NAME.length());
  }
}
