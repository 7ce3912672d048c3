package io.copse.partitioning.ensemble;

import io.copse.InvalidInputException;
import io.copse.kernels.Defaults;
import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;
import java.util.Locale;
import java.util.function.IntFunction;

/**
 * A table's labels over their exposures. A row of twice the exposure says twice as much, so it has twice the weight.
 *
 * @param meanLabel of a row of the mean exposure, in the label's units
 * @param meanEvents likewise, if a label above zero is one event
 * @param natural the objective that suits the labels
 */
record RateTable(
        TrainingTable table,
        Exposure exposure,
        double meanLabel,
        double meanEvents,
        boolean hasZeros,
        Objective natural) {

    private static final int SIZE = 0;
    private static final int TOTAL = 1;
    private static final int EVENTS = 2;
    private static final int ZEROS = 3;
    private static final int NEGATIVE = 4;
    private static final int FRACTIONAL = 5;

    static RateTable of(TrainingTable table) {
        int feature = Feature.withRole(Feature.Role.EXPOSURE, table.features())[0];
        Exposure exposure = new Exposure(
                feature,
                Spread.of(table.sample().rows().points().column(feature)).mean());
        LabelScale scale = table.labelScale();
        double[] sums = table.blocks()
                .reduce(
                        "Adding up the exposures",
                        new ExactSums(0),
                        block -> sums(block.rows(), exposure, scale),
                        ExactSums::plus)
                .values();
        String named = "Beside the exposure '" + table.features().get(feature).name() + "', ";
        if (sums[NEGATIVE] > 0) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "%sthe label is a count or an amount, and %,.0f are negative. Correct those, or leave out exposureCol (--exposure).",
                    named,
                    sums[NEGATIVE]));
        }
        if (!(sums[EVENTS] > 0)) {
            throw new InvalidInputException(
                    named + "no label is above zero, so there is no rate to learn. Give rows that have some events.");
        }
        double total = sums[TOTAL] * scale.spread();
        return new RateTable(
                table,
                exposure,
                total / sums[SIZE],
                sums[EVENTS] / sums[SIZE],
                sums[ZEROS] > 0,
                sums[FRACTIONAL] == 0 && total / sums[EVENTS] <= Defaults.Tables.MOST_MEAN_COUNT
                        ? Objective.FREQUENCY
                        : sums[ZEROS] > 0 ? Objective.TWEEDIE : Objective.GAMMA);
    }

    /** In the label's units, with a zero that rounding has not moved. */
    static double labelOf(LabelScale scale, double standardised) {
        double label = scale.restore(standardised);
        return Math.abs(label) <= rounding(scale, 0) ? 0 : label;
    }

    /** Rates that average 1, at the mean exposure. */
    TrainingTable rates() {
        LabelScale scale = table.labelScale();
        double unit = meanLabel;
        return over(label -> labelOf(scale, label) / unit);
    }

    /** The same for whether there was any event. It is far less noisy than an amount, and often says most of what can be said. */
    TrainingTable frequencies() {
        LabelScale scale = table.labelScale();
        double unit = meanEvents;
        return over(label -> labelOf(scale, label) > 0 ? 1 / unit : 0);
    }

    /** The weighted variance of rates about 1, which is the variance of a row of the mean exposure. */
    static double dispersion(TrainingTable rates) {
        Rows rows = rates.sample().rows();
        return Math.max(
                Math.ulp(1f),
                Vectors.dot(rows.weights(), Vectors.of(rows.count(), row -> Math.pow(rows.labels()[row] - 1, 2)))
                        / rows.count());
    }

    static TrainingTable standardised(TrainingTable rates) {
        LabelScale scale = new LabelScale(1, Math.sqrt(dispersion(rates)));
        return rates.relabelled(scale, scale::standardise);
    }

    /** A row then counts as the events that it is worth, so that a leaf's prior weighs as much as a few events. */
    static TrainingTable inEvents(TrainingTable rates) {
        double rowsPerEvent = Math.max(1, dispersion(rates));
        return changed(rates, rows -> rows.weighedIn(rowsPerEvent));
    }

    private TrainingTable over(TrainingTable.LabelChange numerator) {
        Exposure own = exposure;
        TrainingTable rates = changed(table, rows -> {
            double[] sizes = own.sizes(rows.points());
            return new Rows(
                    own.hidden(rows.points()),
                    Vectors.of(sizes.length, row -> numerator.applyAsDouble(rows.labels()[row]) / sizes[row]),
                    Vectors.of(sizes.length, row -> rows.weights()[row] * sizes[row]));
        });
        IntFunction<double[]> range = end -> Vectors.of(
                table.least().length,
                at -> at == own.feature() ? own.mean() : (end == 0 ? table.least() : table.greatest())[at]);
        return new TrainingTable(
                table.features(),
                new LabelScale(0, 1),
                table.rowCount(),
                rates.blocks(),
                rates.sample(),
                rates.trials(),
                range.apply(0),
                range.apply(1),
                table.missing(),
                table.meanWeight(),
                table.sentinels(),
                table.folds(),
                table.classes(),
                table.place());
    }

    private static TrainingTable changed(TrainingTable table, Distributed.Task<Rows, Rows> change) {
        Distributed.Task<Block, Block> task = block -> new Block(change.apply(block.rows()), block.hashes());
        return new TrainingTable(
                table.features(),
                table.labelScale(),
                table.rowCount(),
                table.blocks().map(task),
                task.apply(table.sample()),
                task.apply(table.trials()),
                table.least(),
                table.greatest(),
                table.missing(),
                table.meanWeight(),
                table.sentinels(),
                table.folds(),
                table.classes(),
                table.place());
    }

    private static ExactSums sums(Rows rows, Exposure exposure, LabelScale scale) {
        ExactSums sums = new ExactSums(FRACTIONAL + 1);
        double[] sizes = exposure.sizes(rows.points());
        for (int row = 0; row < sizes.length; row++) {
            double label = labelOf(scale, rows.labels()[row]);
            sums.add(SIZE, rows.weights()[row] * sizes[row]);
            sums.add(TOTAL, rows.weights()[row] * label / scale.spread());
            sums.add(label > 0 ? EVENTS : label == 0 ? ZEROS : NEGATIVE, label > 0 ? rows.weights()[row] : 1);
            sums.add(FRACTIONAL, Math.abs(label - Math.rint(label)) > rounding(scale, label) ? 1 : 0);
        }
        return sums;
    }

    private static double rounding(LabelScale scale, double label) {
        return 1e-12 * (Math.abs(label) + Math.abs(scale.center()));
    }
}
