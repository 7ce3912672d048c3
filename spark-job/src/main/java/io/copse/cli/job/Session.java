package io.copse.cli.job;

import io.copse.InvalidInputException;
import io.copse.cli.input.FrameTable;
import io.copse.cli.input.InputFile;
import io.copse.cli.input.ParquetTable;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.input.csv.ValueReading;
import io.copse.cli.progress.Progress;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.files.Location;
import io.copse.spark.runtime.LoggedFormat;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What one command has at hand. Spark starts only when something needs it. */
public final class Session implements AutoCloseable {
    /** Up to here, one thread reads a CSV file in about the time that Spark takes to start. */
    private static final long MOST_LOCAL_BYTES = 64 << 20;

    /** A fit in this JVM keeps everything in memory; Spark can spill to disk. */
    private static final int HEAP_PER_INPUT_BYTE = 32;

    private static final int GZIP_RATIO = 4;

    private static final Pattern TABLE_NAME =
            Pattern.compile("(?i)(?!.*\\.(csv|tsv|txt|gz|xlsx|parquet)$)\\w+(\\.\\w+)*");

    private final Map<String, String> sparkSettings;
    private final boolean verbose;
    private final PrintWriter out;
    private final Progress progress;
    private @Nullable Cluster cluster;

    public Session(
            @Nullable String master,
            Map<String, String> settings,
            boolean verbose,
            PrintWriter out,
            Progress progress) {
        sparkSettings = new HashMap<>(settings);
        if (master != null) {
            sparkSettings.put(Cluster.MASTER, master);
        }
        this.verbose = verbose;
        this.out = out;
        this.progress = progress;
    }

    /** Standard output. */
    public PrintWriter out() {
        return out;
    }

    public Progress progress() {
        return progress;
    }

    /** A path without a scheme is on this machine, unless Hadoop may have been given another default file system. */
    public Location locate(String path) throws IOException {
        if (path.isBlank()) {
            throw new InvalidInputException("A path is empty; name a file or folder.");
        }
        boolean hadoop = LocalLocation.hasScheme(path)
                || isSubmitted()
                || sparkSettings.containsKey("spark.hadoop.fs.defaultFS");
        return hadoop ? cluster().locate(path) : new LocalLocation(path);
    }

    /** Opens an input. {@code needsSpark} is for work that cannot be done without it, whatever the input. */
    public Job open(String path, CsvOptions options, boolean needsSpark) throws IOException {
        Location input = locate(path);
        if (!input.exists()) {
            // Without settings Spark has no catalogue, and a mistyped name is not worth starting it for.
            boolean mayBeTable = TABLE_NAME.matcher(path).matches() && (isSubmitted() || !sparkSettings.isEmpty());
            if (mayBeTable && cluster().hasTable(path)) {
                return openFrame(() -> FrameTable.of(path, cluster().spark().table(path)), options);
            }
            throw new InvalidInputException("There is no file " + input
                    + (mayBeTable ? ", and no table " + path + " in Spark's catalogue" : "") + ". Check --input.");
        }
        Optional<LoggedFormat> logged = LoggedFormat.of(input);
        if (logged.isPresent()) {
            return openFrame(
                    () -> FrameTable.of(
                            input.toString(), logged.get().read(() -> cluster().spark(), input)),
                    options);
        }
        if (input.isSpecial()) {
            throw new InvalidInputException(
                    input + " is a pipe or a device, and the input is read twice. Save it first.");
        }
        List<InputFile> files = InputFile.under(input);
        boolean local = !needsSpark && !wantsSpark() && areSmall(files);
        if (!files.isEmpty() && files.get(0).location().isParquetFile()) {
            // A setting of Spark's may change how it reads Parquet.
            Optional<ParquetTable> plain = local && sparkSettings.isEmpty()
                    ? progress.during("Opening the input", () -> ParquetTable.read(input, files, mostLocalBytes()))
                    : Optional.empty();
            return plain.isPresent()
                    ? warnedOfMissingWords(LocalJob.ofParquet(this, plain.get()), options)
                    : openFrame(() -> FrameTable.ofParquet(cluster().spark(), input), options);
        }
        return local ? LocalJob.ofCsv(this, input, options) : SparkJob.ofCsv(this, input, options);
    }

    private Job openFrame(Supplier<FrameTable> opening, CsvOptions options) {
        return warnedOfMissingWords(SparkJob.ofFrame(this, opening), options);
    }

    private Job warnedOfMissingWords(Job job, CsvOptions options) {
        options.missingWords().stream()
                .filter(word ->
                        !ValueReading.missingWords(List.of(), options.learned()).contains(word))
                .forEach(word -> progress.warn("--na '" + word + "' matches nothing in " + job.table()
                        + ", as it applies only to text files and workbooks."));
        return job;
    }

    @Override
    public void close() {
        if (cluster != null) {
            cluster.close();
        }
    }

    /** Whether Spark runs already, or was asked for. */
    boolean wantsSpark() {
        return cluster != null || sparkSettings.containsKey(Cluster.MASTER);
    }

    Cluster cluster() {
        if (cluster == null) {
            cluster = progress.during("Starting Spark", () -> new Cluster(sparkSettings, verbose, progress));
        }
        return cluster;
    }

    /** spark-submit passes its settings, the master always among them, as system properties. */
    public static boolean isSubmitted() {
        return System.getProperty(Cluster.MASTER) != null;
    }

    private static boolean areSmall(List<InputFile> files) throws IOException {
        long bytes = 0;
        for (InputFile input : files) {
            Location file = input.location();
            bytes += file.size() * (file.name().toLowerCase(Locale.ROOT).matches(".*\\.(gz|xlsx)") ? GZIP_RATIO : 1);
        }
        return bytes <= mostLocalBytes();
    }

    private static long mostLocalBytes() {
        return Math.min(MOST_LOCAL_BYTES, Runtime.getRuntime().maxMemory() / HEAP_PER_INPUT_BYTE);
    }
}
