/**
 * Builds an index: start at {@link dev.suffuse.construct.IndexBuilder}. {@code
 * docs/architecture.md} explains the stages. The classes, by job:
 *
 * <ul>
 *   <li>A run: {@code Build}, {@code Plan} and {@code Cuts} for its sizes, {@code Journal} for its
 *       checkpoints, {@code Scratch} and {@code Column} for its work files.
 *   <li>The output: {@code OutputDirectory}, a {@code BuildLock} and the {@code Commit}.
 *   <li>The text: a {@code Source}, {@code Ingest}, a {@code SymbolCode}, and {@code TextBlock},
 *       which makes each {@code Key}.
 *   <li>The stages, which {@code DistributedConstruction} lists: {@code AnchorPicker}, {@code
 *       Doubling} with a {@code RoundJob} for each {@code Round}, {@code FullSort} and {@code
 *       ShardStage}. {@code InMemoryConstruction} does all of it in one heap.
 *   <li>A sort: {@code SampleSort} across tasks, {@code RecordSorter} in one, and {@code CacheSort}
 *       in the CPU's cache.
 *   <li>LCPs: {@code KeyLcp} where keys differ, and else {@code LcpQuestions} to the {@code
 *       SampleLcp}.
 * </ul>
 */
@NullMarked
package dev.suffuse.construct;

import org.jspecify.annotations.NullMarked;
