package io.copse.kernels.specialist.shared.variational;

import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Form;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.BlockLikelihood;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A squared-exponential kernel with a length for each axis, and the noise of a row of weight 1.
 *
 * @param logs of the signal variance, of the noise variance above its floor, and then of each length
 */
public record RbfScales(double[] logs) implements Serializable {
    public static final int VARIANCE = 0;
    public static final int NOISE = 1;
    public static final int LENGTHS = 2;

    /** The share of its variance that an inducing value has of its own, since close ones are nearly collinear. */
    public static final double JITTER = 1e-6;

    private static final double LEAST_NOISE = 1e-6;
    private static final double START_NOISE = 0.1;
    private static final int PILOT_ROWS = 1536;
    private static final int PILOT_BLOCK_ROWS = 512;
    private static final int PILOT_EVALUATIONS = 30;
    private static final double PILOT_PRIOR_WIDTH = 2;

    /** The likeliest for exact GPs on a few blocks of a standardised sample, which is in random order. */
    public static RbfScales pilot(Rows sample, int threads) {
        int count = Math.min(PILOT_ROWS, sample.count());
        int blocks = (count + PILOT_BLOCK_ROWS - 1) / PILOT_BLOCK_ROWS;
        List<Rows> parts = Arrays.stream(Indices.group(
                        IntStream.range(0, count).map(row -> row % blocks).toArray(), blocks))
                .map(sample::select)
                .toList();
        double[] logs = Vectors.filled(LENGTHS + sample.dimensions(), Math.log(Math.max(1, sample.dimensions())) / 2);
        logs[VARIANCE] = 0;
        logs[NOISE] = Math.log(START_NOISE);
        Kernel start = new RbfScales(logs).kernel();
        Kernel found = new BlockLikelihood(parts, 2 * LEAST_NOISE, PILOT_PRIOR_WIDTH, threads)
                .maximise(start, start, PILOT_EVALUATIONS);
        double[] parameters = found.parameters();
        logs[VARIANCE] = parameters[0];
        logs[NOISE] = Math.log(found.noiseVariance() - LEAST_NOISE);
        System.arraycopy(parameters, 1, logs, LENGTHS, sample.dimensions());
        return new RbfScales(logs);
    }

    /** Those that lead a vector of parameters. */
    public static RbfScales leading(double[] parameters, int dimensions) {
        return new RbfScales(Arrays.copyOf(parameters, LENGTHS + dimensions));
    }

    public int dimensions() {
        return logs.length - LENGTHS;
    }

    public double variance() {
        return Math.exp(logs[VARIANCE]);
    }

    public double noise() {
        return LEAST_NOISE + Math.exp(logs[NOISE]);
    }

    public double length(int axis) {
        return Math.exp(logs[LENGTHS + axis]);
    }

    /** One over each row's noise variance. */
    public double[] precisions(Rows rows) {
        double noise = noise();
        return Vectors.of(rows.count(), row -> rows.weights()[row] / noise);
    }

    /** The slope of the expected log likelihood by the noise's entry, given the sum of (error^2 + variance) / noise. */
    public double noiseSlope(double misfit, double rows) {
        return (misfit - rows) / 2 * Math.exp(logs[NOISE]) / noise();
    }

    public Kernel kernel() {
        Factor factor =
                Factor.of(Form.RBF, Indices.range(dimensions()), Arrays.copyOfRange(logs, LENGTHS, logs.length));
        return Kernel.of(factor, variance(), noise());
    }
}
