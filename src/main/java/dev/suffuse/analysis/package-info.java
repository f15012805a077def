/**
 * Spark jobs that read a whole index. Each job's public class drives the classes after it.
 *
 * <ul>
 *   <li>{@link Stats}: {@code LcpTally} sums up the LCP array, and {@code Coverage} the text that
 *       lies inside repeats.
 *   <li>{@link Repeats}: {@code Intervals} walks the LCP intervals, and {@code TopRepeats} keeps
 *       the best.
 *   <li>{@link Common}: {@code DocumentWindow} finds the best {@code CommonString} inside a slice,
 *       and {@code SeamSearch} with {@code SeamCount} the best across slices.
 *   <li>{@link Unique}: {@code DocumentRuns}.
 *   <li>{@link Bwt}: one {@code Lookup} of the symbol before each suffix.
 *   <li>{@link Deduplicator}: {@code DuplicateWindows} and {@code GroupEdges} mark where duplicates
 *       start. {@code DedupTask} reads the marks as a {@code WindowUnion}, trims that to {@code
 *       CutPoints}, and writes each {@code CleanedDocument} to {@code DedupRows}, JSON or Parquet.
 *   <li>{@link OverlapFinder}: {@code OverlapTask} reads a split into an {@code OverlapSink}, which
 *       searches for each {@code SpooledText}.
 *   <li>{@link IndexVerifier}: {@code Checksums}, {@code DocumentCheck} and {@code SearchKeys}
 *       check what their names say. For the arrays, {@code Predecessors} fetches symbols, {@code
 *       Inducer} turns {@code Sources} into {@code InducedRun}s, {@code Landmarks} steers each to a
 *       slice, {@code RunMatcher} compares it there, and {@code Stretches} joins what matched.
 *       After a failure, {@code Witness} looks for the file at fault.
 *   <li>{@link SqlFunctions}: its two functions share {@code OpenIndexes}.
 * </ul>
 *
 * <p>What the jobs share:
 *
 * <ul>
 *   <li>Settings and results: {@link IndexJob}, {@code JobArguments}, {@code StoredGroup}, {@code
 *       Result}, {@code Places}, {@code JobOutput}, {@code JsonLinesPart}.
 *   <li>Reading: a {@code Grid} cuts the ranks into <i>slices</i> and the text into <i>blocks</i>,
 *       each a {@code Range}. Tasks read them as {@code Batches} and as a {@code PaddedBlock}.
 *       {@code Minima} searches the LCP array beyond a slice.
 *   <li>The document of each rank: {@code SuffixDocuments} gives {@code LabelledRanks}, through a
 *       {@code DocumentFinder} or a {@code Lookup}.
 *   <li>Plain structures: {@code SlotMap}, {@code WideSums}.
 * </ul>
 */
@NullMarked
package dev.suffuse.analysis;

import org.jspecify.annotations.NullMarked;
