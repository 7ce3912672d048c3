package io.copse.spark.runtime;

import io.copse.InvalidInputException;
import io.copse.partitioning.files.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.jspecify.annotations.Nullable;

/** A folder whose log says which of its files count. Read file by file, it would give deleted or unfinished rows too. */
public enum LoggedFormat {
    DELTA("a Delta table", "_delta_log", "delta"),
    HUDI("a Hudi table", ".hoodie", "hudi"),
    ICEBERG("an Iceberg table", "metadata", "iceberg"),
    STREAM("the output of a stream", "_spark_metadata", "parquet");

    private final String description;
    private final String log;
    private final String source;

    LoggedFormat(String description, String log, String source) {
        this.description = description;
        this.log = log;
        this.source = source;
    }

    /** Of the folder that holds this entry, if that is its log. */
    public static Optional<LoggedFormat> ofLog(Location entry) throws IOException {
        Optional<LoggedFormat> named = Arrays.stream(values())
                .filter(format -> format.log.equals(entry.name()))
                .findFirst();
        boolean isLog = named.isPresent()
                && entry.isFolder()
                && (named.get() != ICEBERG
                        || entry.children().stream()
                                .anyMatch(file -> file.name().contains(".metadata.json")));
        return isLog ? named : Optional.empty();
    }

    /** Empty for a file, and for a plain folder. A folder of a table's files is refused. */
    public static Optional<LoggedFormat> of(Location input) throws IOException {
        if (!input.isFolder()) {
            return Optional.empty();
        }
        for (Location inner = input.canonical(); inner.name().matches("data|.+=.*"); inner = inner.parent()) {
            Optional<LoggedFormat> outer = logIn(inner.parent());
            if (outer.isPresent()) {
                throw outer.get().mixedUpWith(input, inner.parent());
            }
        }
        return logIn(input);
    }

    /** For an input that lies in such a table, or holds one. */
    public InvalidInputException mixedUpWith(Location input, Location table) {
        return new InvalidInputException(input + " has files of " + table + ", " + description
                + ", whose log says which of them count. Name that folder itself.");
    }

    /** The live rows, if Spark has the format's source. */
    public Dataset<Row> read(Supplier<SparkSession> spark, Location folder) {
        if (this != STREAM
                && ServiceLoader.load(DataSourceRegister.class).stream()
                        .noneMatch(found -> found.get().shortName().equals(source))) {
            throw refusal(
                    folder,
                    "this Spark has no source '" + source
                            + "'. Use spark-submit on a Spark that is set up for it, or write",
                    null);
        }
        try {
            return spark.get().read().format(source).load(folder.address());
        } catch (Exception failure) {
            throw refusal(
                    folder,
                    this == STREAM
                            ? "it names no Parquet files there, as after a copy. Name the folder that the stream wrote, or write"
                            : "Spark cannot read it as " + source + ". Name it as in Spark's catalogue, or write",
                    failure);
        }
    }

    private static Optional<LoggedFormat> logIn(Location folder) throws IOException {
        for (LoggedFormat format : values()) {
            if (ofLog(folder.child(format.log)).isPresent()) {
                return Optional.of(format);
            }
        }
        return Optional.empty();
    }

    private InvalidInputException refusal(Location folder, String cause, @Nullable Exception failure) {
        InvalidInputException refusal = new InvalidInputException(folder + " is " + description
                + ", whose log says which of its files count, and " + cause + " its rows to plain Parquet first.");
        Optional.ofNullable(failure).ifPresent(refusal::addSuppressed);
        return refusal;
    }
}
