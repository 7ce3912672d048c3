package io.copse.kernels.spacetime;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.expert.Pilot;
import io.copse.kernels.linalg.Vectors;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Objective;
import io.copse.kernels.statespace.StateSpaceModel;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.ml.clustering.DoublePoint;
import org.apache.commons.math3.ml.clustering.KMeansPlusPlusClusterer;
import org.apache.commons.math3.ml.distance.EuclideanDistance;
import org.apache.commons.math3.random.Well19937c;

/** Places the inducing sites and maximises the variational bound. */
public final class FieldLearner {
    private static final int EVALUATIONS = 40;
    private static final double TOLERANCE_PER_ROW = 1e-4;
    private static final int CLUSTERED_ROWS = 4096;
    private static final int CLUSTERING_PASSES = 20;

    /** The first term starts at this many steps, and each later one at this many times the one before. */
    private static final double FIRST_STEPS = 3;

    private static final double SLOWER = 50;

    /** Of a weak prior on each logarithm, which only matters where the rows say nothing. */
    private static final double PRIOR_VARIANCE = 9;

    private FieldLearner() {}

    /** Every place, if the points, which are in a random order, have few enough; otherwise k-means centres. */
    public static Points sites(Points points, int axes, int most, long seed) {
        Set<DoublePoint> distinct = new LinkedHashSet<>();
        for (int row = 0; row < points.count() && distinct.size() < CLUSTERED_ROWS; row++) {
            int first = row * points.dimensions() + 1;
            distinct.add(new DoublePoint(Arrays.copyOfRange(points.values(), first, first + axes)));
        }
        Stream<double[]> places = distinct.size() <= most
                ? distinct.stream().map(DoublePoint::getPoint)
                : new KMeansPlusPlusClusterer<DoublePoint>(
                                most, CLUSTERING_PASSES, new EuclideanDistance(), new Well19937c(seed))
                        .cluster(distinct).stream()
                                .map(cluster -> cluster.getCenter().getPoint());
        double[] values = places.flatMapToDouble(Arrays::stream).toArray();
        return new Points(values, values.length / axes, axes);
    }

    /** The windows are stretches of rows, each sorted by time, which count as independent. */
    public static FieldKernel learn(Points sites, int[] orders, List<Rows> windows, int threads) {
        FieldKernel start = start(sites, orders, Rows.concat(windows).points());
        int rows = windows.stream().mapToInt(Rows::count).sum();
        Objective objective = (parameters, gradient) -> {
            double[][] slopes = new double[windows.size()][parameters.length];
            List<Double> bounds = Pilot.inParallel(
                    threads,
                    windows.size(),
                    window -> new FieldBound(start.at(parameters), windows.get(window)).evaluate(slopes[window]));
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

    /** The terms share the variance equally, and reach across all sites. Noise and each effect start at a tenth. */
    private static FieldKernel start(Points sites, int[] orders, Points points) {
        DoubleStream.Builder values = DoubleStream.builder();
        double step = medianStep(points.column(StateSpaceModel.TIME));
        for (int term = 0; term < orders.length; term++) {
            values.add(1.0 / orders.length).add(FIRST_STEPS * step * Math.pow(SLOWER, term));
            for (int axis = 0; axis < sites.dimensions(); axis++) {
                double extent = sites.greatest()[axis] - sites.least()[axis];
                values.add(extent > 0 ? extent : 1);
            }
        }
        double[] parameters = values.add(0.1).add(0.1).build().map(Math::log).toArray();
        return new FieldKernel(sites, orders, points.dimensions() - 1 - sites.dimensions(), parameters);
    }

    private static double medianStep(double[] times) {
        double[] steps = IntStream.range(1, times.length)
                .mapToDouble(row -> times[row] - times[row - 1])
                .filter(step -> step > 0)
                .sorted()
                .toArray();
        return steps.length > 0 ? steps[steps.length / 2] : 1;
    }
}
