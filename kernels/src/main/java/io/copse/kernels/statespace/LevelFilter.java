package io.copse.kernels.statespace;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;

/**
 * A {@link Filter} for a process about an unknown level. It also filters a series of ones with the same gains (de Jong,
 * 1991, "The diffuse Kalman filter"), which gives the level by generalised least squares. Below, C is the covariance of
 * the values y so far.
 */
public final class LevelFilter {
    private final Filter filter;
    private final double[] meanOfOnes;
    private final Rows row = Rows.unweighted(Points.zeros(1, 1), new double[1]);
    private double precision;
    private double level;
    private double squares;

    public LevelFilter(StateSpaceModel model) {
        this(new Filter(model), new double[model.layout().width()]);
    }

    private LevelFilter(Filter filter, double[] meanOfOnes) {
        this.filter = filter;
        this.meanOfOnes = meanOfOnes;
    }

    public static LevelFilter read(BinaryReader in, StateSpaceModel model) {
        int width = model.layout().width();
        LevelFilter read = new LevelFilter(new Filter(model, FilteredState.read(in, width)), in.readDoubles(width));
        read.precision = in.readDouble();
        read.level = in.readDouble();
        read.squares = in.readDouble();
        return read;
    }

    public void write(BinaryWriter out) {
        filter.belief().write(out);
        out.writeDoubles(meanOfOnes);
        out.writeDouble(precision);
        out.writeDouble(level);
        out.writeDouble(squares);
    }

    /** Takes in a value, and returns its variance given the earlier ones and the level. */
    public double observe(double time, double value) {
        if (filter.advanceTo(time)) {
            filter.transition.apply(meanOfOnes);
        }
        row.points().set(0, StateSpaceModel.TIME, time);
        row.labels()[0] = value;
        filter.update(row, 0);
        double variance = filter.innovationVariance;
        double ofOnes = 1 - Vectors.dot(filter.loading, meanOfOnes);
        Squares.addScaled(meanOfOnes, ofOnes / variance, filter.crossCovariance);
        double residual = filter.innovation - level * ofOnes;
        double raised = precision + ofOnes * ofOnes / variance;
        squares += residual * residual / variance * precision / raised;
        level += residual * ofOnes / variance / raised;
        precision = raised;
        return variance;
    }

    /** Takes in and returns the value that lies so many standard deviations from its forecast at level zero. */
    public double draw(double time, double deviations) {
        filter.advanceTo(time);
        double[] before = filter.mean.clone();
        row.labels()[0] = 0;
        filter.update(row, 0);
        double residual = deviations * Math.sqrt(filter.innovationVariance);
        double value = Vectors.dot(filter.loading, before) + residual;
        Squares.addScaled(filter.mean, value / filter.innovationVariance, filter.crossCovariance);
        return value;
    }

    /** How far a value would lie from its forecast, in deviations for a process of variance 1. It is not taken in. */
    public double standardisedInnovation(double time, double value) {
        LevelFilter trial = new LevelFilter(new Filter(filter.model(), filter.belief()), meanOfOnes.clone());
        trial.precision = precision;
        trial.level = level;
        trial.observe(time, value);
        return Math.sqrt(trial.squares);
    }

    /** The mean of one entry of the state, at the estimated level. */
    public double state(int entry) {
        return filter.mean[entry] - level * meanOfOnes[entry];
    }

    /** {@code 1' C^-1 1}. */
    public double precision() {
        return precision;
    }

    /** {@code 1' C^-1 y} over the precision. */
    public double level() {
        return level;
    }

    /** {@code r' C^-1 r} for the values less the level. */
    public double squares() {
        return squares;
    }
}
