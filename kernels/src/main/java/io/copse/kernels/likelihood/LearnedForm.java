package io.copse.kernels.likelihood;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;

/**
 * The shape of held-out errors, as in a conformal predictive system (Vovk, Shen, Manokhin and Xie, 2017). Unlike theirs it
 * is smoothed, varies with the predicted level, respects a {@link Support}, and is moved so that its mean is the GP's.
 *
 * @param levels ascending predictions, between which the shapes are interpolated
 * @param shapes for each level, the {@link QuantileCurve} of an error over its predicted deviation
 * @param seen the least and the greatest label
 * @param below of the least value of the support, as {@code above} is of the greatest
 */
public record LearnedForm(
        Support support, double[] levels, double[][] shapes, double[] seen, Clearance below, Clearance above)
        implements LabelForm {
    /** A mean on a bound would leave no spread, so it stays inside by this share of the deviation. */
    static final double MARGIN = 0.005;

    /** Keeps knots apart under rounding, in units of their last place. */
    private static final double FINEST = 4;

    LearnedForm(Support support, double[] levels, double[][] shapes, double[] seen) {
        this(support, levels, shapes, seen, Clearance.NONE, Clearance.NONE);
    }

    /** The flag is what {@link #hasClearances} said when it was written. */
    public static LearnedForm read(BinaryReader in, boolean cleared) {
        Support support = Support.read(in);
        double[] levels = in.readDoubles();
        in.require(levels.length > 0, "a distribution without a shape");
        return new LearnedForm(
                support,
                levels,
                Arrays.stream(levels)
                        .mapToObj(level -> in.readDoubles(QuantileCurve.KNOTS))
                        .toArray(double[][]::new),
                in.readDoubles(2),
                cleared ? Clearance.read(in) : Clearance.NONE,
                cleared ? Clearance.read(in) : Clearance.NONE);
    }

    public void write(BinaryWriter out) {
        support.write(out);
        out.writeDoubles(levels);
        Arrays.stream(shapes).forEach(out::writeDoubles);
        out.writeDoubles(seen);
        if (hasClearances()) {
            below.write(out);
            above.write(out);
        }
    }

    public boolean hasClearances() {
        return !below.equals(Clearance.NONE) || !above.equals(Clearance.NONE);
    }

    /**
     * The same form, which piles up on a bound only as far as some held-out rows do.
     *
     * @param range the least and the greatest of all labels
     */
    public LearnedForm keptClear(LatentGaussians heldOut, double[] labels, double[] range) {
        return new LearnedForm(
                support,
                levels,
                shapes,
                seen,
                Clearance.learn(support.least(), -1, range[0], heldOut, labels),
                Clearance.learn(support.greatest(), 1, range[1], heldOut, labels));
    }

    @Override
    public PredictiveDistribution predict(LatentGaussians latent) {
        QuantileCurve[] curves = new QuantileCurve[latent.count()];
        LatentGaussians moments = LatentGaussians.zeros(curves.length);
        for (int row = 0; row < curves.length; row++) {
            double level = support.clamp(latent.mean()[row]);
            double[] shape = shapeAt(level);
            double deviation = Math.min(Math.sqrt(latent.totalVariance(row)), widestDeviation(level, seen));
            double margin = MARGIN * Math.min(deviation, support.greatest() - support.least());
            double belief = latent.mean()[row];
            double mean = Math.max(
                    support.least() + Math.max(margin, below.leastRoom(belief - support.least(), deviation)),
                    Math.min(
                            support.greatest()
                                    - Math.max(margin, above.leastRoom(support.greatest() - belief, deviation)),
                            level));
            deviation = Math.min(
                    deviation,
                    Math.min(
                            below.widestDeviation(mean - support.least(), new QuantileCurve(shape), -1),
                            above.widestDeviation(support.greatest() - mean, new QuantileCurve(shape), 1)));
            double variance = place(shape, mean, deviation, curves, row);
            double excess = Math.sqrt(variance) / widestDeviation(level, seen);
            if (excess > 1) {
                variance = place(shape, mean, deviation / excess, curves, row);
            }
            moments.mean()[row] = mean;
            moments.variance()[row] =
                    variance * latent.variance()[row] / Math.max(Double.MIN_NORMAL, latent.totalVariance(row));
            moments.noise()[row] = variance - moments.variance()[row];
        }
        return new LearnedDistribution(support, curves, moments);
    }

    /** In words, for a typical row. */
    public String describeShape() {
        QuantileCurve typical = new QuantileCurve(shapes[shapes.length / 2]);
        double up = typical.quantile(0.975) - typical.quantile(0.5);
        double down = typical.quantile(0.5) - typical.quantile(0.025);
        // A Gaussian's 95% interval is 2.9 times its 50% one.
        boolean heavy = up + down > 3.5 * (typical.quantile(0.75) - typical.quantile(0.25));
        return (up > 1.25 * down ? "skewed upwards" : down > 1.25 * up ? "skewed downwards" : "about symmetric")
                + (heavy ? ", with heavy tails" : "");
    }

    /** No distribution within the labels' range is wider than half of it. A prediction beyond it stretches the range. */
    static double widestDeviation(double level, double[] seen) {
        return (Math.max(level, seen[1]) - Math.min(level, seen[0])) / 2
                + Math.max(0, Math.max(level - seen[1], seen[0] - level));
    }

    /** Sets a row's curve, and returns its variance. */
    private double place(double[] shape, double mean, double deviation, QuantileCurve[] curves, int row) {
        double[] knots = new double[shape.length];
        double finest = FINEST * Math.ulp(mean) + Double.MIN_NORMAL;
        for (int knot = 0; knot < knots.length; knot++) {
            knots[knot] = mean + deviation * shape[knot] + finest * (knot - QuantileCurve.MIDDLE);
        }
        curves[row] = new QuantileCurve(knots);
        CurveOnSupport.CurvePlace placement = new CurveOnSupport(curves[row], support).placeAt(mean);
        for (int knot = 0; knot < knots.length; knot++) {
            knots[knot] += placement.shift();
        }
        return Math.max(Double.MIN_NORMAL, placement.variance());
    }

    private double[] shapeAt(double level) {
        int above = 0;
        while (above < levels.length && levels[above] <= level) {
            above++;
        }
        if (above == 0 || above == levels.length) {
            return shapes[Math.max(0, above - 1)];
        }
        double along = (level - levels[above - 1]) / (levels[above] - levels[above - 1]);
        double[] shape = new double[QuantileCurve.KNOTS];
        Vectors.addScaled(shape, 1 - along, shapes[above - 1]);
        Vectors.addScaled(shape, along, shapes[above]);
        return shape;
    }
}
