package dev.suffuse.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dev.suffuse.testing.Seeds;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MessageSerializerTest {
  private final Kryo kryo = new MessageSerializer().newKryo();

  private byte[] write(List<byte[]> messages) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Output out = new Output(bytes)) {
      messages.forEach(message -> kryo.writeClassAndObject(out, message));
    }
    return bytes.toByteArray();
  }

  @Test
  void shortAndLongMessagesComeBackInOrder() {
    Random random = Seeds.random(1);
    List<byte[]> messages =
        random.ints(200, 0, 17).mapToObj(bits -> new byte[random.nextInt(1 << bits)]).toList();
    messages.forEach(random::nextBytes);
    Input in = new Input(new ByteArrayInputStream(write(messages)));
    for (byte[] message : messages) {
      assertThat((byte[]) kryo.readClassAndObject(in)).isEqualTo(message);
    }
    assertThat(in.eof()).isTrue();
  }

  @Test
  void aLongMessageThatIsCutIsNotFilledWithZeros() {
    byte[] whole = write(List.of(new byte[50_000]));
    Input in = new Input(new ByteArrayInputStream(whole, 0, whole.length - 1));
    assertThatThrownBy(() -> kryo.readClassAndObject(in)).isInstanceOf(KryoException.class);
  }
}
