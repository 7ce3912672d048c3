package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.Normal;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * How much wider or narrower than the kernel says a new trial scatters, by time. The likelihood is mostly about the steps within trials, so a
 * kernel of the wrong shape can misjudge how far they drift apart. That is measured here, and widened to Student's t for their number.
 *
 * @param excesses at each knot, the factor on the variance less 1
 */
public record NewTrialSpread(double[] knots, double[] excesses) implements Serializable {
    public static final NewTrialSpread NONE = new NewTrialSpread(new double[0], new double[0]);

    private static final int KNOTS = 12;
    private static final double LEAST_FREEDOM = 3;
    private static final double UPPER = 0.975;
    private static final double LEAST_FACTOR = 1e-4;

    /** From some of the pooled trials, which are measurements. */
    public static NewTrialSpread of(PooledTrials pooled, List<TrialScatter> trials) {
        TrialKernel kernel = pooled.kernel();
        TrialCurves curves = new TrialCurves(pooled);
        double[] knots = Knots.among(kernel.grid(), KNOTS);
        double[] ratios = new double[knots.length];
        double[] rows = new double[knots.length];
        double[] subjects = new double[knots.length];
        for (TrialScatter alike : trials) {
            double[] times = alike.mean().times(kernel);
            LatentGaussians expected = curves.ofNewTrial(alike.mean().terms()).at(TrialCurves.Curve.SUM, times);
            double[] seen = new double[knots.length];
            for (int row = 0; row < times.length; row++) {
                double own = Math.pow(kernel.ownDeviation(times[row]), 2);
                // The common curves were drawn towards these trials by as much as they are in doubt.
                double square = Math.pow(alike.mean().values()[row] - expected.mean()[row], 2)
                        + alike.scatter().get(row, row) / alike.count()
                        + expected.variance()[row]
                        - own;
                double[] shares = Knots.shares(knots, times[row]);
                Vectors.addScaled(
                        ratios,
                        alike.count() * square / (own + alike.mean().noises()[row] * kernel.noise(times[row])),
                        shares);
                Vectors.addScaled(seen, alike.count(), shares);
            }
            Vectors.addScaled(rows, 1, seen);
            Arrays.setAll(subjects, knot -> subjects[knot] + Math.min(alike.count(), seen[knot]));
        }
        return new NewTrialSpread(
                knots,
                Vectors.of(
                        knots.length,
                        knot -> factor(rows[knot] < 1 ? 1 : ratios[knot] / rows[knot], subjects[knot] - 1) - 1));
    }

    /** It narrows only by what two standard errors of the ratio leave certain, and not for a handful of trials. */
    private static double factor(double ratio, double freedom) {
        double atMost = freedom < LEAST_FREEDOM ? 1 : Math.min(1, ratio * Math.exp(2 * Math.sqrt(2 / freedom)));
        double reach = new TDistribution(null, Math.max(LEAST_FREEDOM, freedom)).inverseCumulativeProbability(UPPER)
                / Normal.quantile(UPPER);
        return Math.max(LEAST_FACTOR, Math.max(ratio, atMost)) * reach * reach;
    }

    public static NewTrialSpread read(BinaryReader in) {
        double[] knots = in.readDoubles();
        return new NewTrialSpread(knots, in.readDoubles(knots.length));
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(knots);
        out.writeDoubles(excesses);
    }

    /** In place, for beliefs that include a new trial's own curve. */
    public void apply(LatentGaussians beliefs, double[] times, TrialKernel kernel) {
        for (int at = 0; at < times.length; at++) {
            double excess = Vectors.dot(Knots.shares(knots, times[at]), excesses);
            beliefs.variance()[at] += excess * Math.pow(kernel.ownDeviation(times[at]), 2);
            beliefs.noise()[at] *= 1 + excess;
        }
    }
}
