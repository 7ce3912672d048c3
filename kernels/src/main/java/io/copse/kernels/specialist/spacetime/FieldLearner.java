package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Objective;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.ml.clustering.DoublePoint;
import org.apache.commons.math3.ml.clustering.KMeansPlusPlusClusterer;
import org.apache.commons.math3.ml.distance.EuclideanDistance;
import org.apache.commons.math3.random.Well19937c;

/** Places the inducing sites and maximises the variational bound. */
public final class FieldLearner {
    private static final int EVALUATIONS = 40;
    private static final double TOLERANCE_PER_ROW = 2e-4;
    private static final int CLUSTERED_PLACES = 4096;
    private static final int CLUSTERING_PASSES = 20;

    /** The first term starts at this many steps, and each later one at this many times the one before. */
    private static final double FIRST_STEPS = 3;

    private static final double SLOWER = 50;

    /** The detail starts with these odds of the variance, and this many times finer than the rest. */
    private static final double FIRST_DETAIL_ODDS = 0.1;

    private static final double FIRST_SHRINKAGE = 8;

    /** The variance at which the noise and each effect start. */
    private static final double FIRST_VARIANCE = 0.1;

    /** Of a weak prior on each logarithm, which only matters where the rows say nothing. */
    private static final double PRIOR_VARIANCE = 9;

    /** Some rows, sorted by time, and the sites that represent them. */
    public record Window(Points sites, Rows rows) {}

    private FieldLearner() {}

    /** All the places, which are distinct and in a random order, if they are few enough; otherwise k-means centres. */
    public static Points sites(Points places, int most, long seed) {
        if (places.count() <= most) {
            return places;
        }
        List<DoublePoint> clustered = IntStream.range(0, Math.min(CLUSTERED_PLACES, places.count()))
                .mapToObj(place ->
                        new DoublePoint(places.select(new int[] {place}).values()))
                .toList();
        double[] centres = new KMeansPlusPlusClusterer<DoublePoint>(
                        most, CLUSTERING_PASSES, new EuclideanDistance(), new Well19937c(seed))
                .cluster(clustered).stream()
                        .flatMapToDouble(
                                cluster -> Arrays.stream(cluster.getCenter().getPoint()))
                        .toArray();
        return new Points(centres, most, places.dimensions());
    }

    /** The windows count as independent. The first is an unbroken stretch of time. */
    public static FieldKernel learn(int[] orders, List<Window> windows, int threads) {
        FieldKernel start = start(orders, windows.get(0));
        int rows = windows.stream().mapToInt(window -> window.rows.count()).sum();
        Objective objective = (parameters, gradient) -> {
            double[][] slopes = new double[windows.size()][parameters.length];
            List<Double> bounds = Parallel.map(
                    threads,
                    windows.size(),
                    at -> new FieldBound(start.at(parameters), windows.get(at).sites, windows.get(at).rows)
                            .evaluate(slopes[at]));
            double loss = 0;
            for (int window = 0; window < slopes.length; window++) {
                loss -= bounds.get(window);
                Vectors.addScaled(gradient, -1.0 / rows, slopes[window]);
            }
            for (int i = 0; i < parameters.length; i++) {
                double shift = parameters[i] - start.parameters()[i];
                loss += shift * shift / (2 * PRIOR_VARIANCE);
                gradient[i] += shift / PRIOR_VARIANCE / rows;
            }
            return loss / rows;
        };
        return start.at(Lbfgs.minimize(objective, start.parameters(), EVALUATIONS, TOLERANCE_PER_ROW)
                .point());
    }

    /** The terms share the variance equally, and reach across all sites. */
    private static FieldKernel start(int[] orders, Window window) {
        Points sites = window.sites;
        DoubleStream.Builder values = DoubleStream.builder();
        double step = Sampling.of(window.rows).gap();
        for (int term = 0; term < orders.length; term++) {
            values.add(1.0 / orders.length).add(FIRST_STEPS * step * Math.pow(SLOWER, term));
            for (int axis = 0; axis < sites.dimensions(); axis++) {
                double extent = sites.greatest()[axis] - sites.least()[axis];
                values.add(extent > 0 ? extent : 1);
            }
            values.add(FIRST_DETAIL_ODDS).add(FIRST_SHRINKAGE - 1);
        }
        double[] parameters = values.add(FIRST_VARIANCE)
                .add(FIRST_VARIANCE)
                .build()
                .map(Math::log)
                .toArray();
        return new FieldKernel(
                sites.dimensions(), orders, window.rows.dimensions() - 1 - sites.dimensions(), parameters);
    }
}
