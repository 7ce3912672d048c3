package io.copse.kernels.drivers;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * How the size of an error follows the effects: a quiet hour is noisier in proportion, and a heat wave or a promotion is less sure than a
 * usual day. The logarithm of the mean absolute error is linear in the profile, the departure from it, and that departure's size.
 */
record NoiseCurve(double[] slopes) implements Serializable {
    private static final int TERMS = 3;
    static final NoiseCurve LEVEL = new NoiseCurve(new double[TERMS]);
    private static final int STEPS = 4;
    /** A slope is drawn towards none as if by so many rows. */
    private static final double PRIOR_ROWS = 50;

    private static final double LARGEST_EXCESS = 6;
    /** A deviation is at most this factor from the usual one. */
    private static final double WIDEST = 4;

    /** One series' held-out residuals. */
    record Errors(Effects effects, double[] residuals, Blocks blocks) {}

    static NoiseCurve learn(List<Errors> series) {
        NoiseCurve curve = LEVEL;
        int rows = series.stream().mapToInt(each -> each.residuals.length).sum();
        for (int step = 0; step < STEPS; step++) {
            BlockRegression regression = new BlockRegression(TERMS, Indices.range(TERMS));
            for (Errors each : series) {
                regression.add(curve.linearised(each), BlockRegression.zeros(TERMS));
            }
            curve = new NoiseCurve(regression
                    .solve(Vectors.of(TERMS, term -> regression.information(term) * PRIOR_ROWS / rows))[
                    BlockRegression.WHOLE]);
        }
        return curve;
    }

    static NoiseCurve read(BinaryReader in) {
        return new NoiseCurve(in.readDoubles(TERMS));
    }

    void write(BinaryWriter out) {
        out.writeDoubles(slopes);
    }

    double[] logDeviations(Effects effects) {
        SparseRows design = design(effects);
        return Vectors.of(design.count(), row -> design.dot(row, slopes));
    }

    double[] varianceFactors(Effects effects, double usualLogDeviation) {
        return Arrays.stream(logDeviations(effects))
                .map(logarithm ->
                        Math.pow(Math.max(1 / WIDEST, Math.min(WIDEST, Math.exp(logarithm - usualLogDeviation))), 2))
                .toArray();
    }

    private DrivenRows.Working linearised(Errors errors) {
        double[] logarithms = logDeviations(errors.effects);
        double[] ones = Vectors.filled(logarithms.length, 1);
        double[] sizes =
                Vectors.of(ones.length, row -> Math.abs(errors.residuals[row]) / DrivenRows.factor(logarithms[row]));
        double[] usual = errors.blocks.means(sizes, ones);
        double[] excess = Vectors.of(
                ones.length, row -> usual[row] > 0 ? Math.min(LARGEST_EXCESS, sizes[row] / usual[row] - 1) : 0);
        return new DrivenRows.Working(
                design(errors.effects), errors.blocks, Vectors.plus(logarithms, 1, excess), ones, excess);
    }

    private static SparseRows design(Effects effects) {
        SparseRows.Builder design = new SparseRows.Builder();
        for (int row = 0; row < effects.profile().length; row++) {
            design.add(0, effects.profile()[row]);
            design.add(1, effects.departure()[row]);
            design.add(2, Math.abs(effects.departure()[row]));
            design.endRow();
        }
        return design.build();
    }
}
