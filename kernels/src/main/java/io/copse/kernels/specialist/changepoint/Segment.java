package io.copse.kernels.specialist.changepoint;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.statespace.LevelFilter;
import org.apache.commons.math3.special.Gamma;

/** The hypothesis that the latest change came at one row. The level and the variance since then are integrated out. */
final class Segment {
    /** Stands in for the residuals of a constant run, whose density would be infinite. */
    static final double LEAST_SQUARES = 1e-200;

    /** {@code ln Γ((ν + 1) / 2) - ln Γ(ν / 2)}; beyond the table its expansion is good to ten digits. */
    private static final double[] GAMMA_RATIOS =
            Vectors.of(1024, dof -> Gamma.logGamma((dof + 1) / 2.0) - Gamma.logGamma(dof / 2.0));

    final double start;
    final double levelBefore;
    double logWeight;
    long rows;
    StepHistory.Departure departure = new StepHistory().departure();

    private final Baseline baseline;
    private final LevelFilter filter;

    /** Taken off every value, so that a high level costs no digits. */
    private final double firstValue;

    /** The variance expected beforehand, which counts as one residual; 0 for a series' first segment. */
    private final double priorVariance;

    Segment(Baseline baseline, double start, double firstValue, double levelBefore, double priorVariance) {
        this(baseline, start, firstValue, levelBefore, priorVariance, new LevelFilter(baseline.model(start)));
    }

    private Segment(
            Baseline baseline,
            double start,
            double firstValue,
            double levelBefore,
            double priorVariance,
            LevelFilter filter) {
        this.baseline = baseline;
        this.start = start;
        this.firstValue = firstValue;
        this.levelBefore = levelBefore;
        this.priorVariance = priorVariance;
        this.filter = filter;
    }

    static Segment read(BinaryReader in, Baseline baseline) {
        double start = in.readDouble();
        Segment segment = new Segment(
                baseline,
                start,
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                LevelFilter.read(in, baseline.model(start)));
        segment.logWeight = in.readDouble();
        segment.rows = in.readLong();
        return segment;
    }

    void write(BinaryWriter out) {
        out.writeDouble(start);
        out.writeDouble(firstValue);
        out.writeDouble(levelBefore);
        out.writeDouble(priorVariance);
        filter.write(out);
        out.writeDouble(logWeight);
        out.writeLong(rows);
    }

    /** Takes in a value and returns its log density: Student's t, or a constant while the rows define none. */
    double observe(double time, double value) {
        departure.observe(time, value);
        long freedom = freedom();
        double precision = filter.precision();
        double before = squares();
        double variance = filter.observe(time, value - firstValue);
        if (++rows == 1 && priorVariance > 0) {
            return -Math.log(priorVariance * variance) / 2;
        }
        if (freedom < 1) {
            return 0;
        }
        double gammaRatio = freedom < GAMMA_RATIOS.length
                ? GAMMA_RATIOS[(int) freedom]
                : Math.log(freedom / 2.0) / 2 - 0.25 / (double) freedom;
        return gammaRatio
                - Math.log(Math.PI * variance * filter.precision() / precision * before) / 2
                - (freedom + 1) / 2.0 * Math.log(squares() / before);
    }

    /** Of its line at a time. */
    double level(double time) {
        return firstValue + filter.level() + baseline.rise(filter, time - start);
    }

    /** In deviations of its forecast. The value is not taken in. */
    double standardisedInnovation(double time, double value) {
        return filter.standardisedInnovation(time, value - firstValue) / Math.sqrt(variance());
    }

    /** Of the process, without the noise. */
    double variance() {
        return squares() / (double) freedom();
    }

    long freedom() {
        return priorVariance > 0 ? rows : rows - 1;
    }

    private double squares() {
        return LEAST_SQUARES + priorVariance + filter.squares();
    }
}
