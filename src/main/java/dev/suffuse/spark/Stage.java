package dev.suffuse.spark;

import dev.suffuse.Internal;
import java.io.Serializable;
import java.util.Iterator;

/** A set of like tasks. Each reads the messages for it from the stage before, and sends its own. */
@Internal
public record Stage(String name, int tasks, Channels out, Exchange.Relay work)
    implements Serializable {
  Iterator<Message> run(int task, Iterator<Message> in) {
    Outbox outbox = new Outbox(Math.multiplyExact(out.tasks(), out.perTask()));
    return outbox.drain(work.start(task, () -> in, outbox));
  }
}
