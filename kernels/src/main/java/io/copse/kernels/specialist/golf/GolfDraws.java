package io.copse.kernels.specialist.golf;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * What is kept of one or more chains on the same grid.
 *
 * @param variograms one for each axis
 * @param sweeps of each chain
 */
public record GolfDraws(HalfChain[] halves, LagVariogram[] variograms, int factors, int sweeps)
        implements Serializable {
    /** The moments of each cell's field and of the noise's variance. Halves that differ show that a chain still drifts. */
    public record HalfChain(double[] means, double[] variances, double noiseMean, double noiseVariance)
            implements Serializable {}

    /** Of a grid without values, on which no chain is run. */
    public static GolfDraws none() {
        return new GolfDraws(new HalfChain[0], new LagVariogram[0], 0, 0);
    }

    public static GolfDraws pool(List<GolfDraws> chains) {
        GolfDraws first = chains.get(0);
        return new GolfDraws(
                chains.stream().flatMap(chain -> Arrays.stream(chain.halves)).toArray(HalfChain[]::new),
                first.variograms,
                first.factors,
                first.sweeps);
    }

    public double mean(int cell) {
        return average(half -> half.means[cell]);
    }

    public double variance(int cell) {
        return average(half -> half.variances[cell]) + between(half -> half.means[cell]);
    }

    /** The variance of a fully observed cell about the field. */
    public double noise() {
        return average(HalfChain::noiseMean);
    }

    /** The split R-hat of Gelman and Rubin, which is near 1 if all halves agree. */
    public double disagreement(int cell) {
        return Math.sqrt(variance(cell) / average(half -> half.variances[cell]));
    }

    public double disagreementOnNoise() {
        return Math.sqrt(1 + between(HalfChain::noiseMean) / average(HalfChain::noiseVariance));
    }

    private double between(ToDoubleFunction<HalfChain> moment) {
        double mean = average(moment);
        return average(half -> Math.pow(moment.applyAsDouble(half) - mean, 2)) * halves.length / (halves.length - 1);
    }

    private double average(ToDoubleFunction<HalfChain> moment) {
        double sum = 0;
        for (HalfChain half : halves) {
            sum += moment.applyAsDouble(half);
        }
        return sum / halves.length;
    }
}
