package io.copse.cli.input;

import io.copse.InvalidInputException;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.RawValues;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * A column of a {@link FrameTable}, or one element of its column of ML vectors.
 *
 * @param length of the vectors
 * @param nominal whether the vector's metadata calls the element a category
 */
record FrameColumn(String name, StructField source, int element, int length, boolean nominal) implements Serializable {
    private static final int WHOLE = -1;

    static FrameColumn of(StructField source) {
        return new FrameColumn(source.name(), source, WHOLE, 1, false);
    }

    /** The elements, under the names that the stage gives them. */
    static List<FrameColumn> ofVector(StructField source, int length) {
        AttributeGroup group = AttributeGroup.fromStructField(source);
        List<FrameColumn> elements = new ArrayList<>();
        for (int index = 0; index < length; index++) {
            Attribute attribute = group.attributes().isDefined() ? group.getAttr(index) : null;
            String name = attribute != null && attribute.name().isDefined()
                    ? attribute.name().get()
                    : source.name() + "_" + index;
            elements.add(new FrameColumn(name, source, index, length, attribute != null && attribute.isNominal()));
        }
        return elements;
    }

    boolean isElement() {
        return element != WHOLE;
    }

    Column reference() {
        return functions.col("`" + source.name().replace("`", "``") + "`");
    }

    /** Empty for a type that cannot be a feature. */
    Optional<Feature.Type> type() {
        DataType type = source.dataType();
        if (nominal || type instanceof StringType || type instanceof BooleanType) {
            return Optional.of(Feature.Type.CATEGORY);
        } else if (isElement() || type instanceof NumericType) {
            return Optional.of(Feature.Type.NUMBER);
        } else if (type instanceof TimestampType || type instanceof TimestampNTZType) {
            return Optional.of(Feature.Type.TIMESTAMP);
        }
        return type instanceof DateType ? Optional.of(Feature.Type.DATE) : Optional.empty();
    }

    boolean canBe(Feature.Type wanted) {
        Feature.Type own = type().orElse(null);
        return switch (wanted) {
            case CATEGORY -> own != null;
            case NUMBER -> own == Feature.Type.NUMBER || isElement() || source.dataType() instanceof BooleanType;
            case DATE, TIMESTAMP -> own == Feature.Type.DATE || own == Feature.Type.TIMESTAMP;
        };
    }

    /** The value that {@link Field} promises, from Spark's value of the source. */
    @Nullable
    Object read(@Nullable Object cell, Feature feature) {
        Object value = cell instanceof Vector vector ? (Object) elementOf(vector) : cell;
        if (feature.isCategory()) {
            return RawValues.level(value);
        } else if (value instanceof Number number) {
            return number.doubleValue();
        } else if (value instanceof Boolean flag) {
            return flag ? 1.0 : 0.0;
        } else if (value instanceof LocalDate date) {
            return date.atStartOfDay().toInstant(ZoneOffset.UTC);
        }
        return value instanceof LocalDateTime time ? time.toInstant(ZoneOffset.UTC) : value;
    }

    private double elementOf(Vector vector) {
        if (vector.size() != length) {
            throw new InvalidInputException("Column '" + source.name() + "' holds vectors of lengths " + length
                    + " and " + vector.size() + ". Give them all one length.");
        }
        return vector.apply(element);
    }
}
