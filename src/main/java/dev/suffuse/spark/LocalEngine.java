package dev.suffuse.spark;

import dev.suffuse.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs stages on this JVM's threads with their messages in the heap, for work that fits there. */
@Internal
public final class LocalEngine implements Engine {
  private final int cores;
  private final UnaryOperator<List<Message>> delivery;
  private long shuffledBytes;

  public LocalEngine() {
    this(Runtime.getRuntime().availableProcessors(), UnaryOperator.identity());
  }

  /** An engine that hands each task its messages in the order {@code delivery} puts them in. */
  public LocalEngine(int cores, UnaryOperator<List<Message>> delivery) {
    this.cores = cores;
    this.delivery = delivery;
  }

  @Override
  public List<byte[]> run(List<Stage> stages) {
    List<Message> sent = List.of();
    int perTask = 1;
    for (Stage stage : stages) {
      List<List<Message>> inboxes = new ArrayList<>();
      for (int task = 0; task < stage.tasks(); task++) {
        inboxes.add(new ArrayList<>());
      }
      for (Message message : sent) {
        inboxes.get(message.channel() / perTask).add(message);
        shuffledBytes += message.length();
      }
      inboxes.replaceAll(delivery);
      sent = run(stage, inboxes);
      perTask = stage.out().perTask();
    }
    return sent.stream().map(Message::bytes).toList();
  }

  private List<Message> run(Stage stage, List<List<Message>> inboxes) {
    List<List<Message>> outputs =
        inboxes.stream().<List<Message>>map(in -> new ArrayList<>()).toList();
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Runnable killCheck =
        () -> {
          if (failure.get() != null) {
            throw new CancellationException();
          }
        };
    Runnable worker =
        () -> {
          for (int task;
              failure.get() == null && (task = next.getAndIncrement()) < stage.tasks(); ) {
            Tasks.begin(killCheck);
            try {
              stage
                  .run(task, inboxes.get(task).iterator())
                  .forEachRemaining(outputs.get(task)::add);
            } catch (RuntimeException | Error e) {
              failure.compareAndSet(null, e);
            } finally {
              Tasks.end();
            }
          }
        };
    IntStream.range(0, cores).parallel().forEach(thread -> worker.run());
    if (failure.get() instanceof RuntimeException exception) {
      throw exception;
    } else if (failure.get() instanceof Error error) {
      throw error;
    }
    return outputs.stream().flatMap(List::stream).toList();
  }

  @Override
  public int cores() {
    return cores;
  }

  @Override
  public long taskMemory() {
    return Runtime.getRuntime().maxMemory() / cores;
  }

  @Override
  public long shuffledBytes() {
    return shuffledBytes;
  }

  @Override
  public void close() {}
}
