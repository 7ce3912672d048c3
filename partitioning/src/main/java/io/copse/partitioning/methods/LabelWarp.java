package io.copse.partitioning.methods;

import static io.copse.kernels.Defaults.Encoding.LEAST_ROWS_TO_SCALE;
import static io.copse.kernels.Defaults.Encoding.LEAST_SCALE_GAIN;
import static io.copse.kernels.Defaults.Encoding.LOG_OFFSET;
import static io.copse.kernels.Defaults.Encoding.SCALE_ERROR_SHARE;

import io.copse.InvalidInputException;
import io.copse.kernels.Rule;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The scale on which a label that is never negative is modelled: as it is, its square root or its logarithm.
 *
 * @param shift added to a standardised label, it gives the value whose root or logarithm is taken
 * @param range the least and greatest such value in the sample
 * @param warped standardises the root or logarithm
 */
public record LabelWarp(Scale scale, double shift, double[] range, LabelScale warped) implements Serializable {
    public static final ExpertOption<String> OPTION = ExpertOption.choice(
            "scale", List.of("auto", "none", "sqrt", "log"), "the scale on which the label is modelled");
    public static final LabelWarp NONE = new LabelWarp(Scale.NONE, 0, new double[2], new LabelScale(0, 1));

    private static final int MOST_ROWS = 4096;
    private static final int MOST_TERMS = 400;

    /** The values of {@link #OPTION}. */
    public enum Scale {
        NONE,
        SQRT,
        LOG
    }

    /**
     * The likelihood of Box and Cox, "An Analysis of Transformations" (1964), proposes a scale. It is taken only if it
     * also lowers the judge's held-out error in the label's units, since skewed noise alone is no reason for one.
     */
    public static LabelWarp choose(TrainingTable table, Family judge, FitContext context) {
        String asked = OPTION.in(context.settings());
        double[] labels = table.sample().rows().labels();
        double zero = -table.labelScale().standardise(0);
        double least = Arrays.stream(labels).min().orElseThrow();
        boolean possible = least + zero > -1e-9 && Spread.of(labels).deviation() > 0;
        if (!possible && (asked.equals("sqrt") || asked.equals("log"))) {
            throw new InvalidInputException("Expert option 'scale' is '" + asked
                    + "', but the label is constant or can be negative. Set it to none.");
        }
        LabelWarp chosen = NONE;
        if (!asked.equals("auto")) {
            chosen = of(Scale.valueOf(asked.toUpperCase(Locale.ROOT)), labels, zero);
        } else if (possible
                && labels.length >= LEAST_ROWS_TO_SCALE
                && context.settings().kernel().isEmpty()) {
            Block few = table.sample().first(MOST_ROWS);
            Coordinates coordinates = Coordinates.of(table);
            RidgeSmoother ridge =
                    RidgeSmoother.of(coordinates.ofTrainingRows(few).points(), MOST_TERMS);
            List<LabelWarp> warps = Arrays.stream(Scale.values())
                    .map(scale -> of(scale, labels, zero))
                    .toList();
            LabelWarp likeliest = warps.get(
                    Indices.ascending(Vectors.of(
                            warps.size(),
                            at -> warps.get(at).loss(ridge, few.rows().labels())))[0]);
            if (likeliest.warps()
                    && (lowersError(likeliest, table, coordinates, judge, context) || !Rule.SCALE_TRIAL.isOn())
                    && Rule.LABEL_SCALE.isOn()) {
                chosen = likeliest;
            }
        }
        context.notes().chose("scale", chosen.scale.name().toLowerCase(Locale.ROOT));
        return chosen;
    }

    private static boolean lowersError(
            LabelWarp warp, TrainingTable table, Coordinates plain, Family judge, FitContext context) {
        List<Double> errors = context.inParallel(
                2,
                at -> judge.roughError(
                                at == 0
                                        ? new Target(
                                                table,
                                                table,
                                                Coordinates.of(warp.apply(table)),
                                                Objective.SQUARED_ERROR,
                                                warp,
                                                Indicators.NONE)
                                        : new Target(
                                                table, table, plain, Objective.SQUARED_ERROR, NONE, Indicators.NONE),
                                context)
                        .orElse(1));
        return errors.get(0) < SCALE_ERROR_SHARE * errors.get(1);
    }

    public static LabelWarp read(BinaryReader in) {
        return new LabelWarp(
                in.readName(Scale.class),
                in.readDouble(),
                in.readDoubles(2),
                new LabelScale(in.readDouble(), in.readDouble()));
    }

    public void write(BinaryWriter out) {
        out.writeString(scale.name());
        out.writeDouble(shift);
        out.writeDoubles(range);
        out.writeDouble(warped.center());
        out.writeDouble(warped.spread());
    }

    public boolean warps() {
        return scale != Scale.NONE;
    }

    /** For a model of the logarithm of the mean: what to add to a standardised label to bend it about as this scale does. */
    public double linkShift() {
        return scale == Scale.SQRT ? 2 * shift : shift;
    }

    /** The table with its labels on this scale. */
    public TrainingTable apply(TrainingTable table) {
        return !warps() ? table : table.relabelled(table.labelScale(), this::apply);
    }

    /** The standardised label at a value of this scale. Growth is exponential only up to the largest label. */
    public double restore(double value) {
        double root = Math.max(forward(range[0]), warped.restore(value));
        double top = forward(range[1]);
        return scale == Scale.NONE
                ? value
                : (scale == Scale.SQRT ? root * root : Math.exp(Math.min(root, top)) * (1 + Math.max(0, root - top)))
                        - shift;
    }

    /** The factor by which a variance about a value grows on the way back. */
    public double varianceFactor(double value, double variance) {
        double mean = restore(value) + shift;
        double spread = warped.spread() * warped.spread();
        return scale == Scale.NONE
                ? 1
                : spread
                        * (scale == Scale.SQRT
                                ? 4 * mean + 2 * spread * variance
                                : Math.pow(Math.min(mean, range[1]), 2));
    }

    private static LabelWarp of(Scale scale, double[] labels, double zero) {
        if (scale == Scale.NONE) {
            return NONE;
        }
        double least = Arrays.stream(labels).min().orElseThrow();
        double shift = scale == Scale.LOG && least + zero < 1e-9 ? (1 + LOG_OFFSET) * zero : zero;
        double[] range = {
            Math.max(0, least + shift), Arrays.stream(labels).max().orElseThrow() + shift
        };
        LabelWarp plain = new LabelWarp(scale, shift, range, new LabelScale(0, 1));
        Spread spread = Spread.of(Vectors.of(labels.length, row -> plain.apply(labels[row])));
        return new LabelWarp(scale, shift, range, new LabelScale(spread.mean(), spread.deviation()));
    }

    private double loss(RidgeSmoother ridge, double[] labels) {
        double[] values = Vectors.of(labels.length, row -> apply(labels[row]));
        // A root's slope at zero is infinite, so slopes are taken over a step.
        double step = LOG_OFFSET * shift / 4;
        double logSlope = !warps()
                ? 0
                : Spread.of(Vectors.of(labels.length, row -> {
                            double low = Math.max(labels[row] - step, (labels[row] - shift) / 2);
                            return Math.log((apply(labels[row] + step) - apply(Math.max(low, range[0] - shift)))
                                    / (labels[row] + step - Math.max(low, range[0] - shift)));
                        }))
                        .mean();
        return Math.log(ridge.leaveOneOutError(values)) / 2
                - logSlope
                + LEAST_SCALE_GAIN * (scale == Scale.LOG ? 2 : warps() ? 1 : 0);
    }

    /** A row outside the sample may lie below its least label, or even below zero. */
    double apply(double label) {
        return warps() ? warped.standardise(forward(Math.max(range[0] / 2, label + shift))) : label;
    }

    private double forward(double value) {
        return scale == Scale.SQRT ? Math.sqrt(value) : Math.log(value);
    }
}
