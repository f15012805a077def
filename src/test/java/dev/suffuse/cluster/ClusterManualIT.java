package dev.suffuse.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** docs/cluster.md, whose commands need a Spark installation. */
class ClusterManualIT {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```sh\n(.*?)^```");

  private static final String PREAMBLE =
      """
      ln -s "$0"/{jobs,conf,docker,target} .
      PATH=$SPARK_HOME/bin:$PATH
      """;

  @Test
  void everyCommandRunsAsWritten() throws Exception {
    String page = Files.readString(Child.checkout("docs/cluster.md"));
    List<String> blocks = BLOCK.matcher(page).results().map(block -> block.group(1)).toList();
    assertThat(blocks).isNotEmpty();
    String script = PREAMBLE + String.join("", blocks);
    try (ComposeCluster installed = new ComposeCluster();
        Child shell = installed.client("/bin/bash", "-euc", script, Child.checkout(""))) {
      assertThat(shell.endsWith(0)).contains("Built sample.idx", "jobs/suffuse locate", "OK");
    }
  }
}
