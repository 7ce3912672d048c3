package io.copse.kernels.drivers;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;

/**
 * One series beside its columns. Effects that multiply are fitted by quasi-likelihood (Wedderburn, 1974, "Quasi-likelihood functions,
 * generalized linear models, and the Gauss-Newton method"), so that they are those of the mean and not of the median. The variance is taken to grow as the mean does.
 *
 * @param rows by ascending time, with points that {@link Memory} has expanded
 */
record DrivenRows(Rows rows, boolean multiplies, SeriesBaseline baseline, SparseRows design, Blocks blocks) {

    /** Beyond so many deviations, an error counts by its size and not by its square (Huber, 1964). */
    private static final double HUBER = 8;
    /** One step on a logarithm goes no further up. */
    private static final double LARGEST_EXCESS = 6;
    /** No effect multiplies by more than e to this power. */
    private static final double LARGEST_EFFECT = 12;

    static DrivenRows of(Rows rows, DriverTerms terms, SeriesBaseline baseline) {
        return new DrivenRows(
                rows,
                terms.multiplies(),
                baseline,
                terms.design(rows.points(), baseline.centres()),
                Blocks.of(rows.points().column(Sampling.TIME), terms));
    }

    static double factor(double effect) {
        return Math.exp(Math.max(-LARGEST_EFFECT, Math.min(LARGEST_EFFECT, effect)));
    }

    int count() {
        return rows.count();
    }

    double[] effects(double[] coefficients) {
        return Vectors.of(count(), row -> design.dot(row, coefficients));
    }

    /** Each row by the coefficients that did not see its fold. */
    double[] effectsOutOfFold(double[][] coefficients) {
        return Vectors.of(count(), row -> design.dot(row, coefficients[blocks.folds()[row]]));
    }

    /** What each block's level and the effects expect of the labels, in the baseline's units. */
    double[] expected(double[] effects) {
        return expected(levels(effects, blocks), effects);
    }

    double[] expected(double[] levels, double[] effects) {
        return Vectors.of(count(), row -> multiplies ? levels[row] * factor(effects[row]) : levels[row] + effects[row]);
    }

    /** For each row, that of its block among these. */
    double[] levels(double[] effects, Blocks some) {
        double[] values = values();
        if (!multiplies) {
            return some.means(Vectors.plus(values, -1, effects), rows.weights());
        }
        return some.means(
                Vectors.of(count(), row -> values[row] / factor(effects[row])),
                Vectors.of(count(), row -> rows.weights()[row] * factor(effects[row])));
    }

    /** The labels in the baseline's units. */
    double[] values() {
        return Vectors.of(count(), row -> (rows.labels()[row] + baseline.shift()) / baseline.unit());
    }

    /** On the scale of the effects. */
    double[] residuals(double[] expected) {
        double[] values = values();
        return Vectors.of(
                count(),
                row -> multiplies
                        ? Math.min(LARGEST_EXCESS, values[row] / expected[row] - 1)
                        : values[row] - expected[row]);
    }

    /** Before anything is known: the labels, or their logarithms. */
    Working start() {
        double[] targets = multiplies ? Arrays.stream(values()).map(Math::log).toArray() : values();
        return new Working(design, blocks, targets, rows.weights(), blocks.centred(targets, rows.weights()));
    }

    /** The least squares of one Gauss-Newton step from these effects. */
    Working linearised(double[] effects) {
        double[] expected = expected(effects);
        double[] residuals = residuals(expected);
        return new Working(
                design,
                blocks,
                Vectors.plus(effects, 1, residuals),
                Vectors.of(count(), row -> rows.weights()[row] * (multiplies ? expected[row] : 1)),
                residuals);
    }

    /** A weighted regression with a free level in each block. */
    record Working(SparseRows design, Blocks blocks, double[] targets, double[] weights, double[] residuals) {
        double[] errors() {
            return Vectors.of(weights.length, row -> residuals[row] * Math.sqrt(weights[row]));
        }

        /** With weights that are precisions, and less for outliers. */
        Working robust(double typicalDeviation) {
            double[] errors = errors();
            double deviation = Noise.forWeights(typicalDeviation, errors);
            return new Working(
                    design,
                    blocks,
                    targets,
                    Vectors.of(
                            errors.length,
                            row -> weights[row]
                                    / (deviation * deviation)
                                    * Math.min(1, HUBER * deviation / Math.abs(errors[row]))),
                    residuals);
        }
    }
}
