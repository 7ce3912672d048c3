package io.copse.partitioning.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.forecast.PowerScale;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.table.LabelScale;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.jspecify.annotations.Nullable;

/**
 * What the series of a table lend to one that is young or new.
 *
 * @param shared one model of the pilot's standardised series
 * @param zero what to add to a label to count it from its own zero
 * @param deviation of a typical series; if the least level is positive, of one whose level is 1
 * @param leastLevel of the pilot's series; 0 if some label is negative
 * @param step the usual gap between rows
 * @param strangers null if series have no attributes
 */
record Relatives(
        PackedFit shared,
        double zero,
        double deviation,
        double leastLevel,
        double step,
        @Nullable Strangers strangers) implements Serializable {
    /** A deviation grows as this power of the level: between a count's and an amount's (Taylor, 1961, "Aggregation, variance and the mean"). */
    private static final double POWER = 0.75;

    private static final int LEAST_ROWS_TO_DIFFER = 8;
    private static final double WIDEST_RATIO = 2;

    static Relatives of(PackedFit shared, List<Rows> pilot, double zero, double typicalDeviation, double step) {
        List<Spread> spreads = pilot.stream()
                .map(rows -> Spread.of(rows.labels()))
                .filter(spread -> spread.deviation() > 0)
                .toList();
        // Drivers that are removed can leave a label a little below zero.
        if (spreads.isEmpty()
                || spreads.stream().anyMatch(spread -> spread.mean() + zero <= 0)
                || pilot.stream()
                        .anyMatch(rows -> Arrays.stream(rows.labels()).min().orElseThrow() + zero
                                < -Spread.of(rows.labels()).deviation() / 2)) {
            return new Relatives(shared, zero, typicalDeviation, 0, step, null);
        }
        return new Relatives(
                shared,
                zero,
                new Median()
                        .evaluate(spreads.stream()
                                .mapToDouble(spread -> spread.deviation() / Math.pow(spread.mean() + zero, POWER))
                                .toArray()),
                spreads.stream()
                        .mapToDouble(spread -> spread.mean() + zero)
                        .min()
                        .orElseThrow(),
                step,
                null);
    }

    static Relatives read(BinaryReader in) {
        return new Relatives(
                new PackedFit(PowerScale.NONE, in.readBytes(), List.of()),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readBoolean() ? Strangers.read(in) : null);
    }

    void write(BinaryWriter out) {
        out.writeBytes(shared.combination());
        out.writeDouble(zero);
        out.writeDouble(deviation);
        out.writeDouble(leastLevel);
        out.writeDouble(step);
        out.writeBoolean(strangers != null);
        if (strangers != null) {
            strangers.write(out);
        }
    }

    Relatives with(@Nullable Strangers learned) {
        return new Relatives(shared, zero, deviation, leastLevel, step, learned);
    }

    /** Of a series whose labels have this mean. */
    double deviationAt(double mean) {
        return leastLevel > 0 ? deviation * Math.pow(Math.max(0, mean + zero), POWER) : deviation;
    }

    /** False if a series moves much more than they would at its level, as in a launch. Then its own few rows say more. */
    boolean describe(Rows rows) {
        Spread own = Spread.of(rows.labels());
        return rows.count() < LEAST_ROWS_TO_DIFFER || own.deviation() <= WIDEST_RATIO * deviationAt(own.mean());
    }

    /** The shared model, at the series' own level, and with the deviation that series of such a level have. */
    SeriesFit lendTo(Rows rows, SeriesColumns kernelColumns) {
        Spread own = Spread.of(rows.labels());
        double expected = deviationAt(Math.max(own.mean(), leastLevel / (1 + rows.count()) - zero));
        // The mean of so few rows is itself uncertain.
        LabelScale scale =
                new LabelScale(own.mean(), Math.max(own.deviation(), expected) * Math.sqrt(1 + 1.0 / rows.count()));
        return SeriesFit.given(
                scale,
                SeriesLearner.of("", kernelColumns.calendar(), kernelColumns.covariates(), false, 0)
                        .borrow(
                                shared.unpack(kernelColumns).combination().lead(),
                                KeyTraining.standardised(rows, scale)));
    }
}
