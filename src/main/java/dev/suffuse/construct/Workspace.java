package dev.suffuse.construct;

import dev.suffuse.format.StoredIndex;
import java.io.Serializable;

/**
 * What the tasks of a build share: the stored text, its code, the sizes chosen and the work files.
 */
record Workspace(StoredIndex index, SymbolCode code, Plan plan, Scratch scratch)
    implements Serializable {
  Cuts blocks() {
    return plan.textBlocks();
  }

  TextBlock textBlock(int block) {
    return new TextBlock(index, code, blocks().start(block), blocks().end(block));
  }
}
