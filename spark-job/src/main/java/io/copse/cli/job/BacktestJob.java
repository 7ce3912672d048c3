package io.copse.cli.job;

import io.copse.cli.input.csv.NumberedDate;
import io.copse.cli.input.csv.ValueReading;
import io.copse.cli.progress.Progress;
import io.copse.partitioning.table.Feature;
import io.copse.planning.BacktestResult;
import io.copse.planning.Backtesting;
import io.copse.scorer.Origins;
import io.copse.training.RowLayout;
import io.copse.training.Training;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;

/**
 * Runs a backtest on an input, and writes its tables.
 *
 * @param forecasts where the row of every forecast goes, if anywhere
 */
public record BacktestJob(Job job, Optional<Destination> forecasts, Optional<Destination> seriesScores) {
    /** Only the figures and the report of the result can still be used. */
    public BacktestResult run(Training training, TrainingPlan plan, Origins origins) throws IOException {
        RowLayout layout = plan.layout(job.table());
        Optional<NumberedDate> form = plan.features().stream()
                .filter(field -> field.feature().role() == Feature.Role.TIME)
                .findFirst()
                .flatMap(time ->
                        ValueReading.dateForm(time.name(), layout.columns().reading()));
        Backtesting backtesting =
                new Backtesting(training, form.map(own -> inForm(origins, own)).orElse(origins));
        Progress progress = job.session.progress();
        return job.withBlocks(plan, "Backtesting", (blocks, engine) -> {
            BacktestResult result = backtesting.run(layout, blocks, engine, progress::note);
            result.forecasts().warnings().forEach(progress::warn);
            ResultOutput output = new ResultOutput(job.session, engine);
            if (forecasts.isPresent()) {
                note(output.write(result.forecasts(), forecasts.get()), "forecasts", forecasts.get());
            }
            if (seriesScores.isPresent()) {
                note(output.write(result.bySeries(), seriesScores.get()), "series' scores", seriesScores.get());
            }
            return result;
        });
    }

    private void note(long rows, String what, Destination destination) {
        if (!destination.isStandardOutput()) {
            job.session
                    .progress()
                    .note(String.format(Locale.ROOT, "Wrote %,d %s to %s", rows, what, destination.path()));
        }
    }

    /** Where the table writes its dates as numbers, so may the user. */
    private static Origins inForm(Origins origins, NumberedDate form) {
        return new Origins(
                form.withUnit(origins.horizon()),
                origins.times().stream().map(form::asIso).toList(),
                origins.count(),
                form.withUnit(origins.spacing()),
                origins.level());
    }
}
