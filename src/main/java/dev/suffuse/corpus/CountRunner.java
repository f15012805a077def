package dev.suffuse.corpus;

import dev.suffuse.Internal;
import dev.suffuse.hadoop.HadoopSettings;
import dev.suffuse.spark.Engine;
import dev.suffuse.spark.Exchange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;

/** Runs a plan's counts as a job, and asks for the engine only if there are any. */
@Internal
public record CountRunner(Supplier<Engine> engine, Configuration hadoop) implements Corpus.Runner {
  @Override
  public long[] run(List<Corpus.Count> counts) {
    Counting counting = new Counting(List.copyOf(counts), new HadoopSettings(hadoop));
    List<Long> results = Exchange.map(engine.get(), "count lines", counts.size(), counting);
    return results.stream().mapToLong(Long::longValue).toArray();
  }

  private record Counting(List<Corpus.Count> counts, HadoopSettings hadoop)
      implements Exchange.Task<Long> {
    @Override
    public Long run(int task) {
      try {
        return counts.get(task).run(hadoop.get());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
