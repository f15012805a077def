package dev.suffuse.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.suffuse.format.Coding;
import dev.suffuse.format.Json;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Rows as JSON Lines, with the fields that {@code extract} prints. */
final class JsonDedupRows implements DedupRows {
  private final JsonLinesPart out;
  private final Coding coding;

  /** Whether the text of the current document lost nothing when it was decoded. */
  private boolean exact;

  /** Bytes that wait for a whole group of three, which Base64 writes with no padding. */
  private byte[] odd = {};

  JsonDedupRows(OutputStream out, Coding coding) {
    this.out = new JsonLinesPart(out);
    this.coding = coding;
  }

  @Override
  public void document(String id, @Nullable String metadata, CleanedDocument content) {
    out.next().append("{\"id\":").append(Json.write(id));
    if (CutPoints.hasText(coding)) {
      exact = true;
      out.next().append(",\"text\":\"");
      content.forEachBytes(this::text);
      if (!exact) {
        out.next().append("\",\"base64\":\"");
        odd = new byte[0];
        content.forEachBytes(this::base64);
        out.next().append(Base64.getEncoder().encodeToString(odd));
      }
      out.next().append('"');
    }
    if (coding.symbolBytes() > 1) {
      tokens(content);
    }
    if (metadata != null) {
      out.next().append(",\"metadata\":").append(metadata);
    }
    out.next().append("}\n");
  }

  private void text(byte[] piece) {
    String text = new String(piece, UTF_8);
    exact &= text.indexOf(0xFFFD) < 0 || Arrays.equals(piece, text.getBytes(UTF_8));
    Json.escape(text, out.next());
  }

  private void base64(byte[] piece) {
    byte[] bytes = Arrays.copyOf(odd, odd.length + piece.length);
    System.arraycopy(piece, 0, bytes, odd.length, piece.length);
    int whole = bytes.length - bytes.length % 3;
    out.next().append(Base64.getEncoder().encodeToString(Arrays.copyOf(bytes, whole)));
    odd = Arrays.copyOfRange(bytes, whole, bytes.length);
  }

  private void tokens(CleanedDocument content) {
    String[] before = {",\"tokens\":["};
    content.forEachSymbols(
        piece -> {
          StringBuilder line = out.next();
          for (int token : piece) {
            line.append(before[0]).append(Integer.toUnsignedLong(token));
            before[0] = ",";
          }
        });
    out.next().append(']');
  }

  @Override
  public void range(long document, String id, long start, long end) {
    Json row = new Json().put("doc", document).put("id", id).put("start", start).put("end", end);
    out.next().append(row).append('\n');
  }

  @Override
  public void close() {
    out.close();
  }
}
