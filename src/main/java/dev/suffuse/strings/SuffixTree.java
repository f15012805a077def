package dev.suffuse.strings;

import dev.suffuse.Internal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The suffix tree of one or many documents. A node stands for a string, its <i>label</i>: the empty
 * one, a suffix of some document, or one that goes on in two or more ways.
 *
 * <p>There is one leaf per suffix, named by its rank. No symbol is spent on ending a document, so a
 * leaf has no edge: it hangs on the node whose label is the whole suffix.
 *
 * <p>The costs given here are those of {@link #of}. Methods take only nodes of their own tree.
 * Trees are safe for concurrent use. Do not implement this interface: any release may add methods.
 */
public interface SuffixTree {
  /**
   * A node, as a value.
   *
   * @param firstRank the rank of the first leaf at or below it; the others follow without a gap
   * @param count the number of those leaves, which is how often its label occurs
   * @param depth the length of its label
   */
  record Node(long firstRank, long count, long depth) {}

  /**
   * A step of a walk.
   *
   * @param parent the node above; for the start of the walk, that node itself
   * @param level the number of edges from the start of the walk
   */
  record Visit(Node node, Node parent, long level) {
    /** A later release may add components, so only Suffuse makes one. */
    @Internal
    public Visit {}
  }

  /** Builds the tree in O(n) time and under 40 bytes per symbol. */
  static SuffixTree of(SuffixArray array) {
    return new ArrayTree(array);
  }

  /** Returns the node of the empty string. */
  Node root();

  /** Returns a node's children, in unsigned order of their next symbol, in O(1) each. */
  List<Node> children(Node node);

  /** Returns the child whose edge starts with a symbol, in O(log σ). */
  Optional<Node> child(Node node, int symbol);

  /** Returns the highest node whose label starts with a one-document pattern, in O(m log σ). */
  Optional<Node> find(Text pattern);

  /** Returns how many documents end with a node's label, in O(1). Their leaves come first. */
  long endings(Node node);

  /** Returns the symbols [from, to) of a node's label, in O(to - from + 1). */
  int[] label(Node node, long from, long to);

  /** Returns the node that a leaf hangs on, in O(1). */
  Node nodeOf(long rank);

  /** Returns where a leaf's suffix starts, in O(1). */
  Place place(long rank);

  /** Returns the node of the longest common prefix of two labels, in O(1). */
  Node lowestCommonAncestor(Node a, Node b);

  /** Counts the occurrences of a pattern, overlapping ones too, in O(m log σ). */
  default long count(Text pattern) {
    return find(pattern).map(Node::count).orElse(0L);
  }

  /** Streams the occurrences of a pattern in rank order, in O(m log σ + k). */
  default Stream<Place> locate(Text pattern) {
    Node node = find(pattern).orElse(new Node(0, 0, 0));
    return LongStream.range(node.firstRank(), node.firstRank() + node.count())
        .mapToObj(this::place);
  }

  /**
   * Visits {@code start} and the nodes below it in order of their labels, in O(1) each and without
   * recursion. The visitor returns whether to go on to the children of the node it was given.
   */
  default void walk(Node start, Predicate<Visit> visitor) {
    Deque<Visit> waiting = new ArrayDeque<>();
    waiting.push(new Visit(start, start, 0));
    while (!waiting.isEmpty()) {
      Visit visit = waiting.pop();
      if (visitor.test(visit)) {
        List<Node> children = children(visit.node());
        for (int i = children.size() - 1; i >= 0; i--) {
          waiting.push(new Visit(children.get(i), visit.node(), visit.level() + 1));
        }
      }
    }
  }
}
