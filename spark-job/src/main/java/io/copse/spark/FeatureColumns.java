package io.copse.spark;

import io.copse.InvalidInputException;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.series.Horizon;
import io.copse.partitioning.table.Constraints;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Feature.Role;
import io.copse.partitioning.table.Hints;
import io.copse.partitioning.table.TimeZones;
import io.copse.spark.runtime.RowReader;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.attribute.NumericAttribute;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.slf4j.LoggerFactory;

/**
 * Where a stage's params say the features are in a schema. A model's features are the vector's elements, if there is a
 * vector, and then the plain columns.
 *
 * @param vector the position of the features vector, or {@link RowReader#NO_VECTOR}
 */
record FeatureColumns(StructType schema, int vector, List<Plain> plain) {

    /** A column that is one feature. */
    record Plain(int position, Role role) implements Serializable {}

    /** The vector is used unless there are {@code inputCols}; a series, a field or a table of text may do without either. */
    static FeatureColumns forTraining(ExpertParams params, StructType schema) {
        boolean placed = SpecialColumns.of(params).stream()
                .anyMatch(column -> EnumSet.of(Role.TIME, Role.SPACE, Role.NODE).contains(column.role()));
        boolean optional = (placed || params.getTextCols().length > 0) && !params.isSet(params.featuresCol());
        boolean usesVector =
                !params.isSet(params.inputCols()) && (!optional || ColumnLookup.has(schema, params.getFeaturesCol()));
        FeatureColumns columns = find(params, schema, usesVector);
        columns.plain.forEach(columns::describe);
        return columns;
    }

    /** Also checks that the columns can stand for the model's features. */
    static FeatureColumns forScoring(ExpertParams params, StructType schema, List<Feature> features) {
        boolean usesVector = !params.isSet(params.inputCols())
                && Feature.withRole(Role.COVARIATE, features).length
                        > hinted(params).size();
        FeatureColumns columns = find(params, schema, usesVector);
        int length = features.size() - columns.plain.size();
        if (usesVector ? length < 0 : length != 0) {
            throw new InvalidInputException("The model has " + features.size() + " features, and inputCols, spaceCols,"
                    + " timeCol, seriesCol, nodeCol and exposureCol name " + columns.plain.size()
                    + " columns. Name them as in training.");
        }
        if (usesVector && columns.statedVectorLength() >= 0 && columns.statedVectorLength() != length) {
            throw new InvalidInputException(
                    RowReader.wrongLength(params.getFeaturesCol(), columns.statedVectorLength(), length)
                            + ". Assemble the same columns as in training.");
        }
        for (int i = 0; i < columns.plain.size(); i++) {
            requireReadable(schema.fields()[columns.plain.get(i).position], features.get(length + i));
        }
        return columns;
    }

    /** The {@code inputCols} that a schema lacks, and that the model can do without because it knows each series. */
    static StructField[] absent(ExpertParams params, StructType schema, Model model) {
        Set<String> optional = Horizon.attributesOf(model);
        return model.features().stream()
                .filter(feature -> optional.contains(feature.name())
                        && !ColumnLookup.has(schema, feature.name())
                        && Arrays.stream(params.getInputCols()).anyMatch(feature.name()::equalsIgnoreCase))
                .map(feature -> DataTypes.createStructField(
                        feature.name(),
                        feature.isCategory()
                                ? DataTypes.StringType
                                : feature.isTime() ? DataTypes.DateType : DataTypes.DoubleType,
                        true))
                .toArray(StructField[]::new);
    }

    /** As {@link #forScoring}, for rows that are about to be read. It logs the times that may be shifted. */
    static RowReader readerOf(ExpertParams params, Dataset<?> rows, Model model) {
        List<Feature> features = model.features();
        FeatureColumns columns = forScoring(params, rows.schema(), features);
        for (int at = 0; at < columns.plain.size(); at++) {
            DataType type =
                    rows.schema().fields()[columns.plain.get(at).position].dataType();
            if (type instanceof TimestampType || type instanceof TimestampNTZType) {
                TimeZones.mismatch(
                                model.reading(),
                                features.get(features.size() - columns.plain.size() + at),
                                type instanceof TimestampType)
                        .ifPresent(warning ->
                                LoggerFactory.getLogger(params.getClass()).warn("{}: {}", params.uid(), warning));
            }
        }
        return columns.reader(features.size());
    }

    private static FeatureColumns find(ExpertParams params, StructType schema, boolean usesVector) {
        List<Plain> special = SpecialColumns.of(params).stream()
                .map(column -> new Plain(ColumnLookup.indexOf(schema, column.name(), column.param()), column.role()))
                .toList();
        Set<Integer> taken = new HashSet<>(special.stream().map(Plain::position).toList());
        List<Plain> plain = new ArrayList<>();
        for (String name : params.getInputCols()) {
            int position = ColumnLookup.indexOf(schema, name, "inputCols");
            if (taken.add(position)) {
                plain.add(new Plain(position, Role.COVARIATE));
            }
        }
        hinted(params).forEach((name, param) -> {
            int position = ColumnLookup.indexOf(schema, name, param);
            if (taken.add(position)) {
                plain.add(new Plain(position, Role.COVARIATE));
            }
        });
        plain.addAll(special);
        return new FeatureColumns(
                schema, usesVector ? findVector(params.getFeaturesCol(), schema) : RowReader.NO_VECTOR, plain);
    }

    /** The columns that are features even if {@code inputCols} lacks them, with the params that name them. */
    private static Map<String, String> hinted(ExpertParams params) {
        Map<String, String> hinted = new LinkedHashMap<>();
        Arrays.stream(params.getTextCols()).forEach(name -> hinted.put(name, "textCols"));
        if (!params.getOrderedByCol().isEmpty()) {
            hinted.put(params.getOrderedByCol(), "orderedByCol");
        }
        return hinted;
    }

    /** With the names as the schema spells them. */
    Hints hints(ExpertParams params) {
        UnaryOperator<String> spelled =
                name -> name.isEmpty() ? name : schema.fields()[ColumnLookup.indexOf(schema, name, "a feature")].name();
        return new Hints(
                spelled.apply(params.getOrderedByCol()),
                Arrays.stream(params.getTextCols()).map(spelled).toList(),
                List.of(),
                new Constraints(
                        spelledIfColumns(params.getIncreasingCols()),
                        spelledIfColumns(params.getDecreasingCols()),
                        params.getSaveRows()));
    }

    /** Any other name may be that of a vector's element. */
    private List<String> spelledIfColumns(String[] names) {
        List<String> columns = List.of(schema.fieldNames());
        return Arrays.stream(names)
                .map(name -> columns.contains(name)
                        ? name
                        : columns.stream()
                                .filter(name::equalsIgnoreCase)
                                .findFirst()
                                .orElse(name))
                .toList();
    }

    private static int findVector(String name, StructType schema) {
        int position = ColumnLookup.indexOf(schema, name, "featuresCol; set inputCols to use plain columns");
        DataType type = schema.fields()[position].dataType();
        if (!SQLDataTypes.VectorType().equals(type)
                && !(type instanceof ArrayType array && array.elementType() instanceof NumericType)) {
            throw new InvalidInputException("Column '" + name + "' (featuresCol) has type " + type.simpleString()
                    + ". Make it an array of numbers or an ml.linalg vector, or name plain columns in inputCols.");
        }
        return position;
    }

    /** The positions of all columns that are read. */
    IntStream positions() {
        return IntStream.concat(
                IntStream.of(vector).filter(position -> position != RowReader.NO_VECTOR),
                plain.stream().mapToInt(Plain::position));
    }

    /** The vector's length according to its metadata, or -1. */
    int statedVectorLength() {
        return attributes().size();
    }

    List<Feature> features(int vectorLength) {
        List<Feature> features = new ArrayList<>();
        if (vector != RowReader.NO_VECTOR) {
            AttributeGroup group = attributes();
            Set<String> names = new HashSet<>();
            plain.forEach(column -> names.add(schema.fields()[column.position].name()));
            for (int index = 0; index < vectorLength; index++) {
                Attribute attribute =
                        group.attributes().isDefined() ? group.getAttr(index) : NumericAttribute.defaultAttr();
                boolean named = attribute.name().isDefined()
                        && names.add(attribute.name().get());
                String name = named ? attribute.name().get() : group.name() + "_" + index;
                features.add(isUnordered(attribute) ? Feature.category(name) : Feature.number(name));
            }
        }
        plain.forEach(column -> features.add(describe(column)));
        return features;
    }

    /** The {@link TimeZones} of the timestamp columns. */
    Map<String, String> zones() {
        Map<String, String> zones = new TreeMap<>();
        for (Plain column : plain) {
            StructField field = schema.fields()[column.position];
            if (typeOf(field) == Feature.Type.TIMESTAMP) {
                TimeZones.note(zones, field.name(), field.dataType() instanceof TimestampType);
            }
        }
        return zones;
    }

    RowReader reader(int features) {
        return new RowReader(
                vector,
                vector == RowReader.NO_VECTOR ? "" : schema.fields()[vector].name(),
                features - plain.size(),
                plain.stream().mapToInt(Plain::position).toArray(),
                RowReader.NO_WEIGHT);
    }

    private AttributeGroup attributes() {
        StructField field = schema.fields()[vector];
        return field.dataType() instanceof ArrayType
                ? new AttributeGroup(field.name())
                : AttributeGroup.fromStructField(field);
    }

    private Feature describe(Plain column) {
        StructField field = schema.fields()[column.position];
        Feature.Type type = typeOf(field);
        boolean indexed = field.dataType() instanceof DoubleType && isUnordered(Attribute.fromStructField(field));
        if (column.role == Role.TIME && type == Feature.Type.CATEGORY) {
            throw ColumnLookup.wrongType(field, "timeCol", "a number, date or timestamp");
        }
        if (column.role == Role.SPACE && type != Feature.Type.NUMBER) {
            throw ColumnLookup.wrongType(field, "spaceCols", "a number");
        }
        if (column.role == Role.EXPOSURE && type != Feature.Type.NUMBER) {
            throw ColumnLookup.wrongType(field, "exposureCol", "a number");
        }
        boolean category =
                column.role == Role.SERIES || column.role == Role.NODE || (indexed && column.role == Role.COVARIATE);
        return Feature.of(field.name(), category ? Feature.Type.CATEGORY : type, column.role);
    }

    private static boolean isUnordered(Attribute attribute) {
        return attribute instanceof NominalAttribute nominal
                && !(nominal.isOrdinal().isDefined()
                        && (Boolean) nominal.isOrdinal().get());
    }

    private static void requireReadable(StructField field, Feature feature) {
        Feature.Type type = typeOf(field);
        boolean isTime = type == Feature.Type.DATE || type == Feature.Type.TIMESTAMP;
        boolean wantsNumber = feature.type() == Feature.Type.NUMBER;
        if (!feature.isCategory()
                && !(field.dataType() instanceof NullType)
                && (wantsNumber ? type != Feature.Type.NUMBER : !isTime)) {
            throw ColumnLookup.wrongType(
                    field, "a feature", (wantsNumber ? "a number" : "a date or timestamp") + ", as in training");
        }
    }

    private static Feature.Type typeOf(StructField field) {
        DataType type = field.dataType();
        if (type instanceof NumericType || type instanceof NullType) {
            return Feature.Type.NUMBER;
        } else if (type instanceof StringType || type instanceof BooleanType) {
            return Feature.Type.CATEGORY;
        } else if (type instanceof DateType) {
            return Feature.Type.DATE;
        } else if (type instanceof TimestampType || type instanceof TimestampNTZType) {
            return Feature.Type.TIMESTAMP;
        }
        throw ColumnLookup.wrongType(
                field, "a feature", "a number, string, boolean, date or timestamp; a vector goes in featuresCol");
    }
}
