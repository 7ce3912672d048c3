package io.copse.kernels.specialist.compact;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import org.apache.commons.math3.util.KthSelector;

/**
 * Learns a {@link CompactKernel} by marginal likelihood. The paper keeps the radius short with a prior; we bound it, so
 * that the cost of a fit and of a query is bounded too.
 */
public final class CompactSearch {
    /** The density is estimated around this many rows. */
    private static final int PROBES = 128;

    /** A normal prior about the start on each log parameter, which matters only where the rows say nothing. */
    private static final double PRIOR_WIDTH = 3;

    /** In nats a row. */
    private static final double TOLERANCE = 2e-4;

    /** A search starts with no more than this share of the widest radius, where its slope is not yet flat. */
    private static final double STARTING_RADIUS = 0.9;

    private static final double STARTING_LOCAL_VARIANCE = 0.1;
    private static final int RADIUS = 1;
    private static final int NOISE = 4;

    private final Rows rows;
    private final PointTree tree;
    private final Points inducing;
    private final int neighbours;
    private final double leastNoise;
    private final double widestRadius;

    /**
     * @param rows at distinct points, in random order
     * @param neighbours the radius is bounded so that a row has about this many others within it, on average
     */
    public CompactSearch(Rows rows, Points inducing, int neighbours, double leastNoise) {
        this.rows = rows;
        this.inducing = inducing;
        this.neighbours = neighbours;
        this.leastNoise = leastNoise;
        tree = new PointTree(rows.points());
        widestRadius = radiusHolding(tree, neighbours);
    }

    public double widestRadius() {
        return widestRadius;
    }

    /** A start for standardised labels, whose global length scale is about the spacing of the inducing points. */
    public CompactKernel guess(double noiseVariance) {
        double neighbourhoods = (double) rows.count() / neighbours / inducing.count();
        double spacing = 2 * widestRadius * Math.pow(neighbourhoods, 1.0 / rows.dimensions());
        return new CompactKernel(STARTING_LOCAL_VARIANCE, widestRadius, 1, spacing, noiseVariance);
    }

    public CompactKernel maximise(CompactKernel start, int evaluations) {
        double radiusShare = Math.min(STARTING_RADIUS, start.radius() / widestRadius);
        double[] origin = {
            Math.log(start.localVariance()),
            Math.log(radiusShare / (1 - radiusShare)),
            Math.log(start.globalVariance()),
            Math.log(start.globalLength()),
            Math.log(Math.max(leastNoise / 10, start.noiseVariance() - leastNoise))
        };
        return kernelAt(Lbfgs.minimize(
                        (point, gradient) -> loss(point, origin, gradient),
                        origin,
                        evaluations,
                        TOLERANCE * rows.count())
                .point());
    }

    private double loss(double[] point, double[] origin, double[] gradient) {
        CompactKernel kernel = kernelAt(point);
        CompactSystem system;
        try {
            system = new CompactSystem(kernel, inducing, rows, tree, 1);
        } catch (ArithmeticException tooExtreme) {
            return Double.NaN;
        }
        double[] byLogarithm = system.gradient();
        byLogarithm[RADIUS] *= 1 - kernel.radius() / widestRadius;
        byLogarithm[NOISE] *= 1 - leastNoise / kernel.noiseVariance();
        double loss = system.loss();
        for (int i = 0; i < point.length; i++) {
            double score = (point[i] - origin[i]) / PRIOR_WIDTH;
            loss += score * score / 2;
            gradient[i] = byLogarithm[i] + score / PRIOR_WIDTH;
        }
        return loss;
    }

    private CompactKernel kernelAt(double[] point) {
        return new CompactKernel(
                Math.exp(point[0]),
                widestRadius / (1 + Math.exp(-point[RADIUS])),
                Math.exp(point[2]),
                Math.exp(point[3]),
                leastNoise + Math.exp(point[NOISE]));
    }

    private static double radiusHolding(PointTree tree, int neighbours) {
        int count = tree.points().count();
        int probes = Math.min(PROBES, count);
        double[] distances = new double[Math.multiplyExact(probes, count)];
        for (int probe = 0; probe < probes; probe++) {
            for (int row = 0; row < count; row++) {
                distances[probe * count + row] = tree.distance(row, tree.points(), probe * (count / probes));
            }
        }
        // Each probe also counts itself.
        int rank = Math.min(distances.length - 1, probes * (neighbours + 1));
        double radius = new KthSelector().select(distances, null, rank);
        return radius > 0 ? radius : 1;
    }
}
