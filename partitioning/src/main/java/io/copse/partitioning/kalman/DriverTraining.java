package io.copse.partitioning.kalman;

import io.copse.kernels.Defaults;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.drivers.CalendarTerms;
import io.copse.kernels.drivers.DriverLearner;
import io.copse.kernels.drivers.Drivers;
import io.copse.kernels.drivers.FoldTrees;
import io.copse.kernels.drivers.Memory;
import io.copse.kernels.temporal.Covariate;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Learns a table's {@link Drivers}: the regression on a sample of its series, and each fold's trees as a task. */
record DriverTraining(TrainingTable table, SeriesFrame frame, double step, Engine engine, FitContext context) {
    /** The sample has about so many rows, of at least so many series. */
    static final int ROWS = 65_536;

    private static final int LEAST_SERIES = 16;
    private static final int SEARCHED_SERIES = 4;
    private static final int MOST_NAMED = 8;

    Memory memory() {
        SeriesColumns columns = frame.columns();
        return Memory.of(
                columns.covariates().size(),
                Arrays.stream(frame.varying()).filter(at -> !isCategory(at)).toArray(),
                step,
                columns.calendar());
    }

    /**
     * The frame as it is if the drivers earn nothing.
     *
     * @param series in random order, as the {@link #memory} has expanded them
     */
    SeriesFrame learn(List<Rows> series, KalmanOptions options) {
        SeriesColumns columns = frame.columns();
        if (!options.learnsDrivers() || (!columns.calendar() && frame.varying().length == 0)) {
            return frame;
        }
        List<Rows> sample = new ArrayList<>();
        for (int rows = 0;
                sample.size() < series.size() && (rows < ROWS || sample.size() < LEAST_SERIES);
                rows += sample.get(sample.size() - 1).count()) {
            sample.add(Sampling.thin(series.get(sample.size()), ROWS / Math.min(LEAST_SERIES, series.size()), 0));
        }
        CalendarTerms calendar = CalendarTerms.of(
                columns.calendar(),
                step,
                table.greatest()[columns.time()] - table.least()[columns.time()] + step,
                columns.calendar() ? List.of() : cycles(sample),
                frame.calendar().holidays());
        DriverLearner learner = new DriverLearner(
                calendar,
                memory(),
                IntStream.range(0, columns.covariates().size())
                        .filter(this::isCategory)
                        .toArray(),
                frame.attributes(),
                -table.labelScale().standardise(0),
                options.mayRescale(),
                context.settings().seed());
        Optional<DriverLearner.Learned> learned =
                context.notes().timed("Learning the drivers", () -> learner.learn(sample, this::grow));
        SeriesFrame chosen =
                DriverTrial.better(frame, learned.map(frame::with).orElse(frame), sample, options, table.labelScale());
        learned.filter(used -> chosen.drivers() != null).ifPresent(this::describe);
        return chosen;
    }

    private List<FoldTrees.Grown> grow(FoldTrees.Training training) {
        Engine.Shared<FoldTrees.Training> shared = engine.share(training);
        return engine.distribute(IntStream.range(0, Defaults.FOLDS).boxed().toList())
                .collect("Growing trees across series", fold -> shared.get().grow(fold));
    }

    private List<Double> cycles(List<Rows> sample) {
        return SeriesLearner.of("", false, frame.kernelColumns().covariates(), false, 0)
                .commonPeriods(sample.stream()
                        .limit(SEARCHED_SERIES)
                        .map(rows -> KeyTraining.standardised(
                                frame.prepare(rows).rows(), SeriesFitter.standardisation(rows.labels(), 1)))
                        .toList());
    }

    private boolean isCategory(int covariate) {
        return frame.columns().covariates().get(covariate).shape() == Covariate.Shape.LEVELS;
    }

    private void describe(DriverLearner.Learned learned) {
        Drivers drivers = learned.drivers();
        context.notes()
                .chose(
                        "drivers",
                        !learned.forAll()
                                ? "short series take their seasons from the others"
                                : (drivers.multiplies() ? "effects multiply" : "effects add")
                                        + (drivers.remembers() ? ", and build up over time" : "")
                                        + (drivers.treeStages() > 0
                                                ? "; " + drivers.treeStages() + " trees for their interactions"
                                                : ""));
        List<String> dates = drivers.recurringDates();
        if (!dates.isEmpty()) {
            context.notes()
                    .chose(
                            "recurring dates",
                            dates.stream()
                                    .limit(MOST_NAMED)
                                    .collect(Collectors.joining(
                                            ", ",
                                            "",
                                            dates.size() > MOST_NAMED
                                                    ? ", and " + (dates.size() - MOST_NAMED) + " more"
                                                    : "")));
        }
    }
}
