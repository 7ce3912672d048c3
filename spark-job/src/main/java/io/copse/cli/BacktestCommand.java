package io.copse.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.copse.InvalidInputException;
import io.copse.cli.job.BacktestJob;
import io.copse.cli.job.Destination;
import io.copse.cli.job.Job;
import io.copse.cli.job.Session;
import io.copse.cli.output.Targets;
import io.copse.planning.BacktestResult;
import io.copse.scorer.Origins;
import io.copse.training.Choices;
import io.copse.training.Training;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "backtest", description = "Fit and forecast time series from earlier times, and score the forecasts.")
final class BacktestCommand extends FittingCommand {
    private static final int USUAL_COUNT = 3;

    @Option(
            names = "--horizon",
            required = true,
            paramLabel = "LENGTH",
            description =
                    "How far to forecast from each origin, such as 14d. A plain number counts steps on dates, and the column's own units on numbers.")
    String horizon = "";

    @Option(
            names = "--origins",
            split = ",",
            paramLabel = "TIME",
            description = "The last time that each fit sees, such as 2024-03-31.")
    List<String> times = new ArrayList<>();

    @Option(
            names = "--count",
            paramLabel = "N",
            description = "In place of --origins: so many, the last a horizon before the table ends. Default: 3.")
    @Nullable
    Integer count;

    @Option(
            names = "--every",
            paramLabel = "LENGTH",
            description = "The time between those origins. Default: the horizon.")
    String spacing = "";

    @Option(
            names = "--output",
            paramLabel = "OUT",
            description =
                    "Write the row of every forecast: a .csv or .csv.gz file, a .parquet folder, or - in place of the scores.")
    @Nullable
    String output;

    @Option(
            names = "--series-scores",
            paramLabel = "OUT",
            description = "Write the scores of every series, in the same forms.")
    @Nullable
    String seriesScores;

    @Mixin
    WritingOptions writing = new WritingOptions();

    @Option(names = "--json", description = "Print the scores as one JSON object.")
    boolean json;

    @Option(names = "--interval-level", paramLabel = "P", description = "Of lower to upper. Default: ${DEFAULT-VALUE}.")
    double intervalLevel = Choices.INTERVAL_LEVEL;

    @Override
    void run(Session session) throws IOException {
        if (!times.isEmpty() && (count != null || !spacing.isEmpty())) {
            throw new InvalidInputException("--origins lists the origins; leave out --count and --every.");
        }
        Origins origins = new Origins(
                horizon,
                times,
                count == null ? USUAL_COUNT : count,
                spacing,
                OutputOptions.probability("--interval-level", intervalLevel));
        Training training = training(session);
        Optional<Destination> forecasts = Optional.ofNullable(output).map(writing::destination);
        Optional<Destination> scores = Optional.ofNullable(seriesScores).map(writing::destination);
        List<Destination> destinations =
                Stream.concat(forecasts.stream(), scores.stream()).toList();
        for (Destination destination : destinations) {
            destination.check(session, input.path);
        }
        boolean printsTable = destinations.stream().anyMatch(Destination::isStandardOutput);
        if (printsTable && json) {
            throw new InvalidInputException(
                    "--json and a table cannot share standard output; name a file in place of -.");
        }
        if (destinations.size() == 2
                && Targets.overlap(
                        session.locate(destinations.get(0).path()).canonical(),
                        session.locate(destinations.get(1).path()).canonical())) {
            throw new InvalidInputException("--output and --series-scores name the same place; change one.");
        }

        Job job = open(session, destinations.stream().anyMatch(Destination::isParquet));
        BacktestResult result =
                new BacktestJob(job, forecasts, scores).run(training, plan(session, job.table()), origins);
        if (!printsTable) {
            session.out().println(json ? new ObjectMapper().writeValueAsString(result.figures()) : result);
            session.out().flush();
        }
    }
}
