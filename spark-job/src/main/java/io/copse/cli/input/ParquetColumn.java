package io.copse.cli.input;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.StringLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.jspecify.annotations.Nullable;

/**
 * A plain column of Parquet, with the type and the values that Spark gives it.
 *
 * @param decoder gives the value that a reader is at
 */
record ParquetColumn(FrameColumn frame, Function<ColumnReader, Object> decoder, List<@Nullable Object> cells) {
    private static final int JULIAN_DAY_OF_1970 = 2_440_588;

    /** Before these years, Spark asks which calendar wrote a date or a time. After the last, it writes them with a sign. */
    private static final int FIRST_YEAR_OF_DATES = 1583;

    private static final int FIRST_YEAR_OF_TIMES = 1900;
    private static final int LAST_YEAR = 9999;

    private static final DateTimeFormatter TIME = new DateTimeFormatterBuilder()
            .appendPattern("uuuu-MM-dd HH:mm:ss")
            .appendFraction(ChronoField.NANO_OF_SECOND, 0, 6, true)
            .toFormatter(Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    /** Empty if it is nested or repeated, or has a rare type. */
    static Optional<ParquetColumn> of(Type field) {
        if (!field.isPrimitive() || field.isRepetition(Type.Repetition.REPEATED)) {
            return Optional.empty();
        }
        PrimitiveTypeName stored = field.asPrimitiveType().getPrimitiveTypeName();
        LogicalTypeAnnotation meaning = field.getLogicalTypeAnnotation();
        if (meaning == null) {
            return switch (stored) {
                case BOOLEAN -> of(field, DataTypes.BooleanType, ColumnReader::getBoolean);
                case INT32 -> of(field, DataTypes.IntegerType, ColumnReader::getInteger);
                case INT64 -> of(field, DataTypes.LongType, ColumnReader::getLong);
                case FLOAT -> of(field, DataTypes.FloatType, ColumnReader::getFloat);
                case DOUBLE -> of(field, DataTypes.DoubleType, ColumnReader::getDouble);
                case INT96 -> of(field, DataTypes.TimestampType, ParquetColumn::julianTime);
                case BINARY, FIXED_LEN_BYTE_ARRAY -> Optional.empty();
            };
        } else if (meaning instanceof StringLogicalTypeAnnotation) {
            // Rows share their copies of a category.
            Map<String, String> seen = new HashMap<>();
            return of(
                    field,
                    DataTypes.StringType,
                    reader -> seen.computeIfAbsent(reader.getBinary().toStringUsingUTF8(), text -> text));
        } else if (meaning instanceof DateLogicalTypeAnnotation) {
            return of(field, DataTypes.DateType, reader -> LocalDate.ofEpochDay(reader.getInteger()));
        } else if (meaning instanceof IntLogicalTypeAnnotation whole) {
            return ofWhole(field, whole);
        } else if (meaning instanceof DecimalLogicalTypeAnnotation decimal
                && decimal.getPrecision() <= DecimalType.MAX_PRECISION()) {
            return of(
                    field,
                    DataTypes.createDecimalType(decimal.getPrecision(), decimal.getScale()),
                    reader -> new BigDecimal(unscaled(reader, stored), decimal.getScale()));
        } else if (meaning instanceof TimestampLogicalTypeAnnotation time) {
            ChronoUnit unit = switch (time.getUnit()) {
                case MILLIS -> ChronoUnit.MILLIS;
                case MICROS -> ChronoUnit.MICROS;
                case NANOS -> ChronoUnit.NANOS;
            };
            Function<ColumnReader, Instant> instant =
                    reader -> Instant.EPOCH.plus(reader.getLong(), unit).truncatedTo(ChronoUnit.MICROS);
            return time.isAdjustedToUTC()
                    ? of(field, DataTypes.TimestampType, instant::apply)
                    : of(
                            field,
                            DataTypes.TimestampNTZType,
                            reader -> LocalDateTime.ofInstant(instant.apply(reader), ZoneOffset.UTC));
        }
        return Optional.empty();
    }

    private static Optional<ParquetColumn> of(Type field, DataType type, Function<ColumnReader, Object> decoder) {
        return Optional.of(new ParquetColumn(
                FrameColumn.of(DataTypes.createStructField(field.getName(), type, true)), decoder, new ArrayList<>()));
    }

    /** Without a sign, a number takes the next wider type. */
    private static Optional<ParquetColumn> ofWhole(Type field, IntLogicalTypeAnnotation whole) {
        return switch (whole.isSigned() ? whole.getBitWidth() : 2 * whole.getBitWidth()) {
            case Byte.SIZE -> of(field, DataTypes.ByteType, reader -> (byte) reader.getInteger());
            case Short.SIZE -> of(field, DataTypes.ShortType, reader -> (short) reader.getInteger());
            case Integer.SIZE -> of(field, DataTypes.IntegerType, ColumnReader::getInteger);
            case Long.SIZE ->
                of(
                        field,
                        DataTypes.LongType,
                        reader -> whole.isSigned() ? reader.getLong() : Integer.toUnsignedLong(reader.getInteger()));
            default ->
                of(
                        field,
                        DataTypes.createDecimalType(20, 0),
                        reader -> new BigDecimal(Long.toUnsignedString(reader.getLong())));
        };
    }

    /** Returns false at a date or a time that is better left to Spark. */
    boolean append(ColumnReader reader, long rows) {
        int present = reader.getDescriptor().getMaxDefinitionLevel();
        for (long row = 0; row < rows; row++) {
            Object cell = reader.getCurrentDefinitionLevel() == present ? decoder.apply(reader) : null;
            if (cell instanceof Temporal time && !isModern(time)) {
                return false;
            }
            cells.add(cell);
            reader.consume();
        }
        return true;
    }

    /** As Spark casts it to a string; empty if it is missing. */
    String text(int row) {
        Object cell = cells.get(row);
        if (cell instanceof Temporal time && !(time instanceof LocalDate)) {
            return TIME.format(time);
        }
        return cell instanceof BigDecimal decimal ? decimal.toPlainString() : Objects.toString(cell, "");
    }

    private static boolean isModern(Temporal time) {
        int year = (time instanceof Instant instant ? instant.atOffset(ZoneOffset.UTC) : time).get(ChronoField.YEAR);
        return year >= (time instanceof LocalDate ? FIRST_YEAR_OF_DATES : FIRST_YEAR_OF_TIMES) && year <= LAST_YEAR;
    }

    /** The nanoseconds of the day, and then its Julian number. */
    private static Instant julianTime(ColumnReader reader) {
        ByteBuffer bytes = reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long nanos = bytes.getLong();
        return Instant.EPOCH
                .plus((long) bytes.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS)
                .plusNanos(nanos)
                .truncatedTo(ChronoUnit.MICROS);
    }

    private static BigInteger unscaled(ColumnReader reader, PrimitiveTypeName stored) {
        return switch (stored) {
            case INT32 -> BigInteger.valueOf(reader.getInteger());
            case INT64 -> BigInteger.valueOf(reader.getLong());
            default -> new BigInteger(reader.getBinary().getBytes());
        };
    }
}
