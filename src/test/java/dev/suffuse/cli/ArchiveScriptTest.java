package dev.suffuse.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** jobs/archive.sh, with a script in the place of Java. */
class ArchiveScriptTest {
  private static final String JAVA =
      """
      #!/usr/bin/env bash
      [[ -e works ]] || { echo "no room"; exit 1; }
      for word; do [[ $word != -XX:SharedArchiveFile=* ]] || echo classes >"${word#*=}"; done
      """;

  @TempDir Path directory;

  /** Runs commands and then looks for the archive, and gives all that was printed. */
  private String findAfter(String commands) throws Exception {
    String script =
        commands
            + "; java=./java jar=./job.jar; source \"$0\"; name_archive spark.jar;"
            + " ensure_archive spark.jar -Xmx1g;"
            + " [[ ! -s $archive ]] || echo found";
    String source = Path.of("jobs/archive.sh").toAbsolutePath().toString();
    Process bash =
        new ProcessBuilder("bash", "-euo", "pipefail", "-c", script, source)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .start();
    String printed = new String(bash.getInputStream().readAllBytes(), UTF_8);
    assertThat(bash.waitFor()).as(printed).isZero();
    return printed;
  }

  @Test
  void aFailedArchiveLeavesItsLogAndIsTriedAgainAfterAnHour() throws Exception {
    Files.writeString(directory.resolve("java"), JAVA);
    assertThat(findAfter("chmod +x java")).contains("That failed", ".log").doesNotContain("found");
    assertThat(findAfter("touch works; cat spark-*.log")).isEqualTo("no room\n");
    assertThat(findAfter("touch -t 200001010000 spark-*.log")).contains("Preparing", "found");
    assertThat(findAfter("true")).isEqualTo("found\n");
    assertThat(directory.toFile().list()).hasSize(3);
  }

  @Test
  void aNewJarGetsANewArchiveInPlaceOfTheOld() throws Exception {
    Files.writeString(directory.resolve("java"), JAVA);
    assertThat(findAfter("chmod +x java; touch works")).contains("Preparing", "found");
    assertThat(findAfter("touch -t 200001010000 spark-*.jsa; touch job.jar"))
        .contains("Preparing", "found");
    assertThat(findAfter("true")).isEqualTo("found\n");
    assertThat(directory.toFile().list()).hasSize(4);
  }
}
