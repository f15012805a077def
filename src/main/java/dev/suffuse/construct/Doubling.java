package dev.suffuse.construct;

import dev.suffuse.spark.Channels;
import dev.suffuse.spark.Engine;
import dev.suffuse.spark.Message;
import dev.suffuse.spark.Outbox;
import dev.suffuse.spark.Steps;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Ranks the sample by prefix doubling, and keeps its LCP array up with each round. */
final class Doubling {
  /**
   * The sample after some rounds, ranked by the first {@code depth} keys of each of its suffixes.
   */
  record State(Column samples, SampleRanks ranks, SampleLcp lcp, long depth)
      implements Serializable {}

  private record Written(SampleRanks.Block ranks, SampleLcp.Block lcp) implements Serializable {}

  /** Ranks in a record. With few records left, longer ones cost less than more rounds would. */
  private static final int ARITY = 4;

  private static final int LATE_ARITY = 16;
  private static final int LATE_SHARE = 8;

  private static final int CHANNELS = 2;
  private static final int SUMMARY_CHANNEL = 1;

  private final Engine engine;
  private final Journal journal;
  private final Workspace work;

  Doubling(Engine engine, Journal journal, Workspace work) {
    this.engine = engine;
    this.journal = journal;
    this.work = work;
  }

  State rank(Column samples) {
    Cuts blocks = work.plan().sampleBlocks(samples.length());
    State state = new State(samples, SampleRanks.allTied(blocks), SampleLcp.unknown(blocks), 0);
    for (int number = 0; state.ranks().tied() > 0; number++) {
      State before = state;
      String name = number == 0 ? "first sort" : "round " + number;
      String detail =
          String.format(
              Locale.ROOT,
              "%,d sampled suffixes %s",
              before.ranks().tied(),
              number == 0 ? "to rank" : "still tied");
      state =
          journal.step(
              name,
              detail,
              State.class,
              () -> next(name, before),
              after ->
                  work.scratch().keepOnly(samples, after.ranks().values(), after.lcp().values()));
    }
    return state;
  }

  private State next(String name, State state) {
    if (state.depth() == 0) {
      return sort(name, new KeyRound(work, state.samples()), state, 1);
    }
    long samples = state.samples().length();
    if (state.depth() > samples) {
      throw new IllegalStateException("Samples are tied beyond the end of the text.");
    }
    int arity = state.ranks().tied() > samples / LATE_SHARE ? ARITY : LATE_ARITY;
    long maxDistance =
        Math.min(work.blocks().length(), (arity - 1) * state.depth() * Key.MAX_SYMBOLS);
    RankTuple tuple = RankTuple.of(arity, samples, maxDistance);
    Round round =
        new RankRound(work.scratch(), state.samples(), state.ranks(), state.depth(), tuple);
    return sort(name, round, state, state.depth() * arity);
  }

  private State sort(String name, Round round, State state, long depth) {
    Scratch scratch = work.scratch();
    SampleRanks ranks = state.ranks();
    SampleLcp lcp = state.lcp();
    Cuts blocks = ranks.blocks();
    SampleSort sort =
        new SampleSort(
            round, SampleSort.splitters(engine, name, round, work.plan().partitions(round)));
    List<Written> written =
        sort.send(name, 0, sort.partitions())
            .relay(
                name + ": sort",
                new Channels(blocks.parts(), Regrouper.CHANNELS),
                (task, in, out) -> {
                  SampleSort.Partition partition = sort.receive(task, in);
                  return partition
                      .sorter()
                      .steps(new Regrouper(round, ranks, lcp, partition.seam(), out));
                })
            .relay(
                name + ": store ranks",
                new Channels(blocks.parts(), CHANNELS),
                (block, in, out) -> storeRanks(scratch, state, block, in, out))
            .receive(
                engine, name + ": store LCP", (block, in) -> storeLcp(scratch, lcp, block, in));
    return new State(
        state.samples(),
        SampleRanks.of(blocks, written.stream().map(Written::ranks).toList()),
        SampleLcp.of(blocks, written.stream().map(Written::lcp).toList()),
        depth);
  }

  private static Steps storeRanks(
      Scratch scratch, State state, int block, Iterable<Message> in, Outbox out) {
    SampleRanks.Updater ranks = state.ranks().new Updater(scratch, block);
    SampleLcp.Answers lcps =
        state.lcp().new Answers(scratch, block, state.lcp().blocks(), out, CHANNELS);
    return Steps.over(
            in,
            message -> {
              if (message.channel() % Regrouper.CHANNELS == Regrouper.RANK_CHANNEL) {
                ranks.apply(message);
              } else {
                lcps.answer(message);
              }
            })
        .andThen(() -> out.sendObject(block * CHANNELS + SUMMARY_CHANNEL, ranks.finish()));
  }

  private static Written storeLcp(Scratch scratch, SampleLcp lcp, int block, Iterable<Message> in) {
    SampleRanks.Block ranks = null;
    List<Message> answers = new ArrayList<>();
    for (Message message : in) {
      if (message.channel() % CHANNELS == SUMMARY_CHANNEL) {
        ranks = message.object(SampleRanks.Block.class);
      } else {
        answers.add(message);
      }
    }
    return new Written(Objects.requireNonNull(ranks), lcp.update(scratch, block, answers));
  }
}
