package io.copse.cli.job;

import io.copse.cli.input.csv.CsvFormat;
import io.copse.cli.input.csv.NumberedDate;
import io.copse.cli.input.csv.ValueReading;
import io.copse.cli.progress.Progress;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Points;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.Horizon;
import io.copse.partitioning.table.Feature;
import io.copse.spark.runtime.Forecasting;
import io.copse.spark.runtime.OutputRows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Writes forecasts by key and time. A CSV file is made on this JVM, a few shards at a time, and Parquet on Spark. */
public final class ForecastJob {

    private final Session session;
    private final OpenModel model;

    private final Horizon horizon;

    /** Times that came as numbers go on as such. */
    private final Optional<NumberedDate> timeForm;

    private final List<String> leadingNames;

    /** Refuses a model that cannot forecast. The future, if it is given, is encoded rows that hold the covariates. */
    public ForecastJob(Session session, OpenModel model, String length, String step, Optional<List<double[]>> future) {
        this.session = session;
        this.model = model;

        timeForm = model.model().features().stream()
                .filter(feature -> feature.role() == Feature.Role.TIME)
                .findFirst()
                .flatMap(
                        time -> ValueReading.dateForm(time.name(), model.model().reading()));
        horizon = new Horizon(
                model.model(),
                timeForm.map(form -> form.withUnit(length)).orElse(length),
                timeForm.map(form -> form.withUnit(step)).orElse(step),
                future);
        leadingNames = Stream.concat(
                        horizon.keyColumns().stream(), Stream.of(horizon.time().name()))
                .toList();
    }

    /** Returns how many rows there were. */
    public long write(Outputs outputs, Destination destination) throws IOException {
        outputs.requireNew(leadingNames);
        return destination.isParquet() ? writeParquet(outputs, destination) : writeCsv(outputs, destination);
    }

    private long writeParquet(Outputs outputs, Destination destination) throws IOException {
        SparkSession spark = session.cluster().spark();
        Dataset<Row> forecasts =
                Forecasting.forecast(spark, model.on(spark), horizon, new OutputRows(outputs, List.of(), 0));
        return session.progress()
                .during("Forecasting", () -> new SparkOutput(session).writeParquet(forecasts, destination));
    }

    private long writeCsv(Outputs outputs, Destination destination) throws IOException {
        int[] shards = IntStream.range(0, model.model().head().shardCount())
                .filter(horizon::concerns)
                .toArray();
        int threads = Runtime.getRuntime().availableProcessors();
        CsvFormat format = CsvFormat.standard(leadingNames);
        AtomicLong rows = new AtomicLong();
        destination.writeCsv(session, format, out -> {
            try (Progress.Step progress = session.progress().begin("Forecasting", shards.length)) {
                for (int done = 0; done < shards.length; done += threads) {
                    int first = done;
                    List<List<String>> batches = Parallel.map(
                            threads,
                            Math.min(threads, shards.length - first),
                            task -> lines(shards[first + task], outputs, format));
                    // Only now, so that a refused horizon prints nothing.
                    out.write(first == 0 ? format.header(outputs.names()) + '\n' : "");
                    for (List<String> lines : batches) {
                        for (String line : lines) {
                            out.write(line + '\n');
                        }
                        rows.addAndGet(lines.size());
                        progress.advance(1);
                    }
                }
            }
        });
        return rows.get();
    }

    private List<String> lines(int index, Outputs outputs, CsvFormat format) {
        Shard shard = model.shard(index);
        List<String> lines = new ArrayList<>();
        for (Points queries : horizon.queries(shard)) {
            Model.Answers answers = model.model().answer(queries, asked -> shard, outputs.needsComponents());
            List<String> keys = horizon.keysOf(queries);
            for (int row = 0; row < queries.count(); row++) {
                List<String> cells = new ArrayList<>(keys);
                double time = horizon.timeOf(queries, row);
                cells.add(
                        timeForm.isPresent()
                                ? Feature.number("").text(timeForm.get().format(time))
                                : horizon.text(time));
                lines.add(format.extend(format.join(cells), outputs.values(answers, row)));
            }
        }
        return lines;
    }
}
