package io.copse.cli.input;

import io.copse.InvalidInputException;
import io.copse.partitioning.files.Location;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/**
 * Every file of a Parquet input as one table. Left to itself, Spark would skip subfolders, take the columns of one file
 * for those of all, and start with the largest.
 */
final class ParquetParts {
    private final Location source;
    private final int fileCount;

    /** One for each set of files that have the same schema. */
    private final List<Alike> groups = new ArrayList<>();

    ParquetParts(SparkSession spark, Location source) {
        this.source = source;
        try {
            List<InputFile> files = InputFile.under(source);
            fileCount = files.size();
            Map<String, String> settings = hadoopSettings(files);
            Configuration hadoop = spark.sessionState().newHadoopConf();
            settings.forEach(hadoop::set);
            List<MessageType> schemas = files.parallelStream()
                    .map(file -> schemaOf(file.location(), hadoop))
                    .toList();
            Map<MessageType, List<InputFile>> bySchema = new LinkedHashMap<>();
            for (int i = 0; i < fileCount; i++) {
                bySchema.computeIfAbsent(schemas.get(i), schema -> new ArrayList<>())
                        .add(files.get(i));
            }
            bySchema.forEach((schema, alike) ->
                    groups.add(read(spark.read().options(settings), new ParquetSchema(spark, schema), alike)));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        groups.replaceAll(this::leavingTypesToOthers);
        requireSameColumns();
    }

    /** In no promised order. */
    Dataset<Row> rows() {
        return union(rows -> rows);
    }

    /** By the path of their file, then as they stand in it. */
    Dataset<Row> rowsInOrder() {
        if (fileCount == 1) {
            return rows();
        }
        String place = "place" + UUID.randomUUID();
        Column position = functions.struct(
                functions
                        .expr("url_decode(replace(input_file_name(), '+', '%2B'))")
                        .as("file"),
                functions.expr("input_file_block_start()").as("block"),
                functions.monotonically_increasing_id().as("row"));
        return union(rows -> rows.withColumn(place, position)).orderBy(place).drop(place);
    }

    /** The columns that are left out, each with its type. */
    Map<String, String> unreadable() {
        return groups.get(0).schema.unreadable();
    }

    private Dataset<Row> union(UnaryOperator<Dataset<Row>> step) {
        return groups.stream()
                .map(group -> step.apply(group.rows))
                .reduce(Dataset::unionByName)
                .orElseThrow();
    }

    /** Hadoop cannot form the name of the checksum file for a local name with a colon. */
    private static Map<String, String> hadoopSettings(List<InputFile> files) {
        return files.stream().anyMatch(file -> file.location().name().contains(":"))
                ? Map.of("fs.file.impl", RawLocalFileSystem.class.getName(), "fs.file.impl.disable.cache", "true")
                : Map.of();
    }

    private static MessageType schemaOf(Location file, Configuration hadoop) {
        try (ParquetFileReader reader = ParquetFileReader.open(
                HadoopInputFile.fromPath(new Path(file.address()), hadoop),
                HadoopReadOptions.builder(hadoop)
                        .withMetadataFilter(ParquetMetadataConverter.SKIP_ROW_GROUPS)
                        .build())) {
            return new MessageType("table", reader.getFileMetaData().getSchema().getFields());
        } catch (IOException | RuntimeException failure) {
            throw refusal(file, failure);
        }
    }

    private Alike read(DataFrameReader reader, ParquetSchema schema, List<InputFile> files) {
        // Spark would take a path for a pattern.
        reader.option("__globPaths__", false);
        if (files.get(0).keys().isEmpty()) {
            reader.option("recursiveFileLookup", true);
        } else {
            reader.option("basePath", source.address());
        }
        if (!schema.unreadable().isEmpty()) {
            reader.schema(schema.readable());
        }
        Dataset<Row> rows;
        try {
            rows = reader.parquet(
                    files.stream().map(file -> file.location().address()).toArray(String[]::new));
        } catch (Exception | AssertionError failure) {
            throw refusal(source, failure);
        }
        if (rows.inputFiles().length != files.size()) {
            throw new InvalidInputException(
                    "Spark takes a file of " + source
                            + " for hidden or unfinished. Give it a name that does not start with '_' or '.' or end in '._COPYING_'.");
        }
        return new Alike(files.get(0).location(), schema, schema.withTimestamps(rows));
    }

    private Alike leavingTypesToOthers(Alike group) {
        Dataset<Row> rows = group.rows;
        for (String name : group.schema.untyped()) {
            if (groups.stream().anyMatch(other -> !other.schema.untyped().contains(name))) {
                rows = rows.withColumn(name, functions.lit(null));
            }
        }
        return new Alike(group.example, group.schema, rows);
    }

    private void requireSameColumns() {
        Alike first = groups.get(0);
        Map<String, Alike> typedBy = new HashMap<>();
        for (Alike group : groups) {
            first.requireColumnsIn(group, source);
            group.requireColumnsIn(first, source);
            for (StructField field : group.rows.schema().fields()) {
                DataType type = field.dataType();
                if (type instanceof NullType) {
                    continue;
                }
                Alike earlier = typedBy.computeIfAbsent(field.name(), name -> group);
                DataType other = earlier.rows.schema().apply(field.name()).dataType();
                if (!type.catalogString().equals(other.catalogString())
                        && !(type instanceof NumericType && other instanceof NumericType)) {
                    throw new InvalidInputException("Column '" + field.name() + "' has type " + other.simpleString()
                            + " in " + earlier.example + " and " + type.simpleString() + " in " + group.example
                            + ". Write it with one type.");
                }
            }
        }
    }

    private static InvalidInputException refusal(Location place, Throwable failure) {
        String reason =
                ExceptionUtils.getRootCauseMessage(failure).lines().findFirst().orElse("");
        return new InvalidInputException(
                place + " cannot be read as one Parquet table; check that it is complete. " + reason, failure);
    }

    private record Alike(Location example, ParquetSchema schema, Dataset<Row> rows) {
        void requireColumnsIn(Alike other, Location source) {
            Set<String> present = new HashSet<>(List.of(other.rows.columns()));
            for (String name : rows.columns()) {
                if (!present.contains(name)) {
                    throw new InvalidInputException(other.example + " has other columns than " + example
                            + ": it lacks '" + name + "'. Keep only the parts of one table in " + source + ".");
                }
            }
        }
    }
}
