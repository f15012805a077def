package dev.suffuse.strings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.suffuse.strings.SuffixTree.Node;
import dev.suffuse.strings.SuffixTree.Visit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;

/** The oracle for suffix trees: a trie of all suffixes, compacted. */
public final class PatriciaTrie {
  private final int[] label;
  private final Map<Integer, PatriciaTrie> children = new TreeMap<>(Integer::compareUnsigned);
  private final List<Place> endings = new ArrayList<>();
  private int count;

  private PatriciaTrie(int[] label) {
    this.label = label;
  }

  /** Asserts that every operation of a tree answers as the trie of the text does. */
  public static void check(SuffixTree tree, Text text, Random random) {
    PatriciaTrie root = new PatriciaTrie(new int[0]);
    List<int[]> suffixes = Samples.suffixes(text);
    for (int position = 0; position < suffixes.size(); position++) {
      root.insert(suffixes.get(position), text.place(position));
    }
    root.compact();
    List<Visit> expected = new ArrayList<>();
    root.check(tree, new Visit(root.node(0), root.node(0), 0), expected);
    List<Visit> walked = new ArrayList<>();
    tree.walk(tree.root(), walked::add);
    assertThat(walked).isEqualTo(expected);
    for (int i = 0; i < 30; i++) {
      checkAncestor(
          tree,
          walked.get(random.nextInt(walked.size())).node(),
          walked.get(random.nextInt(walked.size())).node());
      int[] pattern = Samples.pattern(text, random);
      List<Place> places = Samples.occurrences(text, pattern);
      assertThat(tree.count(Text.of(pattern))).isEqualTo(places.size());
      assertThat(tree.locate(Text.of(pattern))).containsExactlyInAnyOrderElementsOf(places);
    }
    assertThat(tree.find(Text.of(""))).contains(tree.root());
  }

  private static void checkAncestor(SuffixTree tree, Node a, Node b) {
    int[] label = tree.label(a, 0, a.depth());
    int common = Samples.commonPrefix(label, tree.label(b, 0, b.depth()));
    assertThat(tree.find(Text.of(Arrays.copyOf(label, common))))
        .contains(tree.lowestCommonAncestor(a, b));
  }

  private void insert(int[] suffix, Place place) {
    count++;
    if (label.length == suffix.length) {
      endings.add(place);
    } else {
      children
          .computeIfAbsent(
              suffix[label.length], s -> new PatriciaTrie(Arrays.copyOf(suffix, label.length + 1)))
          .insert(suffix, place);
    }
  }

  private PatriciaTrie compact() {
    children.replaceAll((symbol, child) -> child.compact());
    return endings.isEmpty() && children.size() == 1 ? children.values().iterator().next() : this;
  }

  private Node node(long firstRank) {
    return new Node(firstRank, count, label.length);
  }

  private void check(SuffixTree tree, Visit visit, List<Visit> visits) {
    visits.add(visit);
    Node node = visit.node();
    assertThat(tree.label(node, 0, node.depth())).isEqualTo(label);
    assertThat(tree.find(Text.of(label))).contains(node);
    assertThat(tree.endings(node)).isEqualTo(endings.size());
    long rank = node.firstRank();
    for (Place place : endings) {
      assertThat(tree.place(rank)).isEqualTo(place);
      assertThat(tree.nodeOf(rank++)).isEqualTo(node);
    }
    for (int absent : new int[] {0, 'b', 256, -1}) {
      assertThat(tree.child(node, absent).isPresent()).isEqualTo(children.containsKey(absent));
    }
    for (PatriciaTrie child : children.values()) {
      assertThat(tree.child(node, child.label[label.length]))
          .isEqualTo(Optional.of(child.node(rank)));
      child.check(tree, new Visit(child.node(rank), node, visit.level() + 1), visits);
      rank += child.count;
    }
  }
}
