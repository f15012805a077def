package dev.suffuse.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.suffuse.format.Json;
import dev.suffuse.query.Document;
import dev.suffuse.query.SuffixIndex;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Base64;

/**
 * A stretch of a document as fields of a JSON object, printed in pieces so that any size fits any
 * heap: {@code text}, {@code base64} if that is not exact, and {@code tokens}.
 */
record JsonText(SuffixIndex index, Document document, long from, long to) {
  private static final int PIECE = 1 << 16;

  /** Prints the fields, each after a comma. */
  void print(Console console) {
    if (Patterns.hasText(index)) {
      console.print(",\"text\":\"");
      if (!printText(console)) {
        console.print("\",\"base64\":\"");
        printBase64(console);
      }
      console.print("\"");
    }
    if (index.symbolBytes() > 1) {
      console.print(",\"tokens\":[");
      for (long at = from; at < to; at += PIECE) {
        console.print((at == from ? "" : ",") + Patterns.ids(document.symbols(at, end(at))));
      }
      console.print("]");
    }
  }

  /** Returns whether the text is exact, which it is unless some bytes were not UTF-8. */
  private boolean printText(Console console) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.allocate(0);
    boolean exact = true;
    for (long at = from; at < to; at += PIECE) {
      in = append(in, bytes(at));
      CharBuffer text = CharBuffer.allocate(in.remaining());
      CoderResult result = decoder.decode(in, text, end(at) == to);
      while (result.isError()) {
        in.position(in.position() + result.length());
        text.put(decoder.replacement());
        exact = false;
        result = decoder.decode(in, text, end(at) == to);
      }
      StringBuilder escaped = new StringBuilder(text.position());
      Json.escape(text.flip().toString(), escaped);
      console.print(escaped);
    }
    return exact;
  }

  private void printBase64(Console console) {
    ByteBuffer in = ByteBuffer.allocate(0);
    for (long at = from; at < to; at += PIECE) {
      in = append(in, bytes(at));
      // Only the last piece may need padding.
      byte[] whole = new byte[in.remaining() - (end(at) == to ? 0 : in.remaining() % 3)];
      in.get(whole);
      console.print(Base64.getEncoder().encodeToString(whole));
    }
  }

  private static ByteBuffer append(ByteBuffer left, byte[] piece) {
    return ByteBuffer.allocate(left.remaining() + piece.length).put(left).put(piece).flip();
  }

  private byte[] bytes(long at) {
    return index.symbolBytes() == 1
        ? document.bytes(at, end(at))
        : Patterns.bytes(index, document.symbols(at, end(at)));
  }

  private long end(long at) {
    return Math.min(to, at + PIECE);
  }
}
