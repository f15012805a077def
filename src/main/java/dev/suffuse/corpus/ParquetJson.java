package dev.suffuse.corpus;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.ListLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.MapLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Writes Parquet values as JSON. */
final class ParquetJson {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private ParquetJson() {}

  static void writeStruct(Group struct, JsonGenerator json) throws IOException {
    json.writeStartObject();
    for (int field = 0; field < struct.getType().getFieldCount(); field++) {
      json.writeFieldName(struct.getType().getFieldName(field));
      writeField(struct, field, json);
    }
    json.writeEndObject();
  }

  private static void writeField(Group group, int field, JsonGenerator json) throws IOException {
    int count = group.getFieldRepetitionCount(field);
    if (group.getType().getType(field).isRepetition(Type.Repetition.REPEATED)) {
      json.writeStartArray();
      for (int index = 0; index < count; index++) {
        writeValue(group, field, index, json);
      }
      json.writeEndArray();
    } else if (count == 0) {
      json.writeNull();
    } else {
      writeValue(group, field, 0, json);
    }
  }

  private static void writeValue(Group group, int field, int index, JsonGenerator json)
      throws IOException {
    Type type = group.getType().getType(field);
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    if (!type.isPrimitive()) {
      Group inner = group.getGroup(field, index);
      if (meaning instanceof ListLogicalTypeAnnotation) {
        writeList(inner, json);
      } else if (meaning instanceof MapLogicalTypeAnnotation) {
        writeMap(inner, json);
      } else {
        writeStruct(inner, json);
      }
      return;
    }
    switch (type.asPrimitiveType().getPrimitiveTypeName()) {
      case BOOLEAN -> json.writeBoolean(group.getBoolean(field, index));
      case FLOAT -> json.writeNumber(Float.toString(group.getFloat(field, index)));
      case DOUBLE -> json.writeNumber(Double.toString(group.getDouble(field, index)));
      case INT32 -> {
        int value = group.getInteger(field, index);
        writeInteger(isUnsigned(meaning) ? Integer.toUnsignedLong(value) : value, meaning, json);
      }
      case INT64 -> writeInteger(group.getLong(field, index), meaning, json);
      case INT96 -> {
        NanoTime time = NanoTime.fromBinary(group.getInt96(field, index));
        Instant day = Instant.EPOCH.plus(time.getJulianDay() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS);
        json.writeString(day.plusNanos(time.getTimeOfDayNanos()).toString());
      }
      default -> writeBytes(group.getBinary(field, index).getBytesUnsafe(), meaning, json);
    }
  }

  /** Today's lists wrap each element in a group of one field; older ones repeat the element. */
  private static void writeList(Group list, JsonGenerator json) throws IOException {
    Type repeated = list.getType().getType(0);
    if (repeated.isPrimitive()
        || repeated.asGroupType().getFieldCount() > 1
        || repeated.getName().equals("array")
        || repeated.getName().endsWith("_tuple")) {
      writeField(list, 0, json);
      return;
    }
    json.writeStartArray();
    for (int index = 0; index < list.getFieldRepetitionCount(0); index++) {
      writeField(list.getGroup(0, index), 0, json);
    }
    json.writeEndArray();
  }

  private static void writeMap(Group map, JsonGenerator json) throws IOException {
    GroupType entries = map.getType().getType(0).asGroupType();
    if (entries.getFieldCount() != 2 || !entries.getType(0).isPrimitive()) {
      writeField(map, 0, json);
      return;
    }
    json.writeStartObject();
    for (int index = 0; index < map.getFieldRepetitionCount(0); index++) {
      Group entry = map.getGroup(0, index);
      json.writeFieldName(entry.getValueToString(0, 0));
      writeField(entry, 1, json);
    }
    json.writeEndObject();
  }

  private static boolean isUnsigned(@Nullable LogicalTypeAnnotation meaning) {
    return meaning instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
  }

  private static void writeInteger(
      long value, @Nullable LogicalTypeAnnotation meaning, JsonGenerator json) throws IOException {
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      json.writeNumber(BigDecimal.valueOf(value, decimal.getScale()));
    } else if (meaning instanceof DateLogicalTypeAnnotation) {
      json.writeString(LocalDate.ofEpochDay(value).toString());
    } else if (meaning instanceof TimestampLogicalTypeAnnotation stamp) {
      Instant time = Instant.EPOCH.plus(value, ChronoUnit.valueOf(stamp.getUnit().name()));
      String local =
          DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
              LocalDateTime.ofInstant(time, ZoneOffset.UTC));
      json.writeString(stamp.isAdjustedToUTC() ? local + "Z" : local);
    } else if (value < 0 && isUnsigned(meaning)) {
      json.writeNumber(Long.toUnsignedString(value));
    } else {
      json.writeNumber(value);
    }
  }

  private static void writeBytes(
      byte[] bytes, @Nullable LogicalTypeAnnotation meaning, JsonGenerator json)
      throws IOException {
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      json.writeNumber(new BigDecimal(new BigInteger(bytes), decimal.getScale()));
    } else if (meaning instanceof UUIDLogicalTypeAnnotation) {
      ByteBuffer halves = ByteBuffer.wrap(bytes);
      json.writeString(new UUID(halves.getLong(), halves.getLong()).toString());
    } else {
      json.writeUTF8String(bytes, 0, bytes.length);
    }
  }
}
