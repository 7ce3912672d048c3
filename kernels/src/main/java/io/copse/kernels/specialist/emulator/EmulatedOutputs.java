package io.copse.kernels.specialist.emulator;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.util.stream.Stream;

/**
 * Some outputs, conditioned on the runs and in their own units. A prediction is Student's t with {@link RunDesign#freedom},
 * and the variances here are that distribution's.
 *
 * @param weights a row for each run and a column for each output
 * @param variances what an output multiplies the shared variances by
 * @param spreads each output's standard deviation among the runs
 */
public record EmulatedOutputs(Matrix weights, double[] levels, double[] variances, double[] spreads, GapDoubt gaps) {
    /** A constant output is given this deviation, relative to its size, so that it still has a density. */
    private static final double CONSTANT_DEVIATION = 1e-12;

    /** For fewer queries, a matrix product costs more to set up than it saves. */
    private static final int LEAST_PRODUCT_QUERIES = 4;

    /**
     * Conditions each output of a slice.
     *
     * @param precisions {@link SharedFactor#leftOutPrecisions}
     * @param calibrated whether an output's variance comes from its errors at runs left out, and not from the likelihood, which
     *     overstates it for a simulator that is smoother than the kernel
     */
    public static Conditioned of(SharedFactor factor, OutputSlice slice, double[] precisions, boolean calibrated) {
        Matrix inverse = slice.gaps().isEmpty() ? Matrix.zeros(0, 0) : factor.projectedInverse();
        SharedFactor.Solved solved = factor.solve(slice, inverse);
        GapDoubt gaps = GapDoubt.of(slice, inverse);
        double[][] own = gaps.leftOutPrecisions(precisions, inverse, slice.outputs());
        double[] spreads = slice.spreads();
        Matrix weights = solved.weights().scaleRows(spreads).transposed();
        int[] present = slice.present();
        double[] variances = Vectors.of(slice.outputs(), output -> {
            if (spreads[output] == 0) {
                return Math.pow(CONSTANT_DEVIATION * Math.max(1, Math.abs(slice.centers()[output])), 2);
            }
            int runs = present[output];
            double squaredScale = calibrated
                    ? leftOutSquares(weights, output, own[output]) / runs
                    : spreads[output] * spreads[output] * solved.squares()[output] / (runs - 1);
            return squaredScale * (runs - 1) / (runs - 3);
        });
        return new Conditioned(
                new EmulatedOutputs(
                        weights,
                        Vectors.of(
                                slice.outputs(),
                                output -> slice.centers()[output] + spreads[output] * solved.levels()[output]),
                        variances,
                        spreads,
                        gaps),
                own);
    }

    /** The outputs, and for each the precisions of its runs, left out. */
    public record Conditioned(EmulatedOutputs outputs, double[][] precisions) {}

    public static EmulatedOutputs read(BinaryReader in, int runs) {
        double[] levels = in.readDoubles();
        double[] weights = in.readDoubles();
        in.require(weights.length == (long) runs * levels.length, "outputs of other runs");
        return new EmulatedOutputs(
                new Matrix(weights, runs, levels.length),
                levels,
                in.readDoubles(levels.length),
                in.readDoubles(levels.length),
                GapDoubt.read(in, runs, levels.length));
    }

    public void write(BinaryWriter out) {
        Stream.of(levels, weights.values(), variances, spreads).forEach(out::writeDoubles);
        gaps.write(out);
    }

    public int count() {
        return levels.length;
    }

    public double mean(SharedFactor.Reach reach, int query, int output) {
        int runs = weights.rows();
        double[] correlations = reach.correlations().values();
        double[] own = weights.values();
        double sum = 0;
        for (int run = 0; run < runs; run++) {
            sum += correlations[query * runs + run] * own[output * runs + run];
        }
        return levels[output] + sum;
    }

    /** A row for each output and a column for each query. */
    public Matrix means(SharedFactor.Reach reach) {
        int queries = reach.variances().length;
        if (queries < LEAST_PRODUCT_QUERIES) {
            return new Matrix(
                    Vectors.of(count() * queries, at -> mean(reach, at / count(), at % count())), count(), queries);
        }
        Matrix means = new Matrix(Vectors.of(count() * queries, at -> levels[at % count()]), count(), queries);
        means.addProduct(1, weights, true, reach.correlations(), false);
        return means;
    }

    /** Without noise. A query that lacks an input may be as far off as the runs are from each other. */
    public double variance(SharedFactor.Reach reach, int query, int output, boolean lacksInput) {
        double ofGaps = gaps.isEmpty() ? 0 : gaps.between(reach.influences().get(), query, query, output);
        return variances[output] * (reach.variances()[query] + ofGaps)
                + (lacksInput ? spreads[output] * spreads[output] : 0);
    }

    public double noise(SharedFactor.Reach reach, int output) {
        return variances[output] * reach.noise();
    }

    /** By how much a run's value exceeds what the other runs predict. */
    public double leftOutError(int output, int run, double[] precisions) {
        return weights.get(run, output) / precisions[run];
    }

    /** The variance of {@link #leftOutError}, with the run's own share taken out of the output's variance. */
    public double leftOutVariance(int output, int run, double[] precisions, boolean calibrated) {
        int runs = weights.rows() - gaps.lackedBy(output).length;
        int terms = calibrated ? runs : runs - 1;
        double own = Math.pow(weights.get(run, output), 2) / precisions[run] * (runs - 1) / (runs - 3);
        // Nothing is left of an output that differs in this run alone.
        double others = Math.max(terms * variances[output] - own, CONSTANT_DEVIATION * own);
        return others / (terms - 1) / precisions[run];
    }

    private static double leftOutSquares(Matrix weights, int output, double[] precisions) {
        double sum = 0;
        for (int run = 0; run < precisions.length; run++) {
            sum += weights.get(run, output) * weights.get(run, output) / precisions[run];
        }
        return sum;
    }
}
