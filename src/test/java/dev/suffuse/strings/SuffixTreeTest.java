package dev.suffuse.strings;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.suffuse.strings.SuffixTree.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.junit.jupiter.api.Test;

class SuffixTreeTest {
  private static SuffixTree tree(Text text) {
    return SuffixTree.of(SuffixArray.sais(text));
  }

  @Test
  void theTreeIsTheCompactedSuffixTrie() {
    Samples.forRandomTexts(
        300, 4, 6, (text, random) -> PatriciaTrie.check(tree(text), text, random));
    Samples.forRandomTexts(
        100, 5, 50, (text, random) -> PatriciaTrie.check(tree(text), text, random));
  }

  @Test
  void locatesTheTextbookPatterns() {
    for (JsonNode example : Samples.examples("locate")) {
      SuffixTree tree = tree(Text.of(example.get("text").asText()));
      assertThat(tree.locate(Text.of(example.get("pattern").asText())).map(Place::offset).sorted())
          .isEqualTo(example.get("offsets").valueStream().map(JsonNode::asLong).toList());
    }
  }

  @Test
  void aWalkSkipsTheChildrenOfARefusedNode() {
    SuffixTree tree = tree(Text.of("banana"));
    List<Node> nodes = new ArrayList<>();
    tree.walk(tree.root(), visit -> nodes.add(visit.node()) && visit.level() == 0);
    assertThat(nodes)
        .containsExactly(tree.root(), new Node(0, 3, 1), new Node(3, 1, 6), new Node(4, 2, 2));
  }

  @Test
  void tenMillionEqualBytesMakeAChainThatOverflowsNoStack() {
    int length = 10_000_000;
    SuffixTree tree = tree(Text.of(new byte[length]));
    LongSummaryStatistics levels = new LongSummaryStatistics();
    tree.walk(
        tree.root(),
        visit -> {
          levels.accept(visit.level());
          return true;
        });
    assertThat(levels.getCount()).isEqualTo(length + 1);
    assertThat(levels.getMax()).isEqualTo(length);
    assertThat(tree.count(Text.of(new byte[1_000_000]))).isEqualTo(9_000_001);
    assertThat(tree.lowestCommonAncestor(tree.nodeOf(length - 1), tree.nodeOf(41)))
        .isEqualTo(new Node(41, length - 41, 42));
  }
}
