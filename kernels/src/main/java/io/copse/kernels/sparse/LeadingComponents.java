package io.copse.kernels.sparse;

import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The directions along which sparse rows vary most, by the subspace iteration of Halko, Martinsson and Tropp, "Finding Structure with
 * Randomness" (2011). The rows are centred without being filled in. We omit the final small decomposition, so directions of nearly
 * equal variance may stay mixed.
 */
public final class LeadingComponents {
    /** A direction whose variance is less than this share of the first one's is rounding. */
    private static final double LEAST_SHARE = 1e-9;

    private LeadingComponents() {}

    /** At most so many orthonormal directions among the keys, all of which are below the width. */
    public static double[][] of(SparseRows rows, int width, int most, int passes, int threads) {
        double[] mean = new double[width];
        IntStream.range(0, rows.count()).forEach(row -> rows.addTo(mean, 1.0 / rows.count(), row));
        Random random = new Random(0);
        List<double[]> directions = Stream.generate(() -> Vectors.of(width, key -> random.nextGaussian()))
                .limit(most)
                .toList();
        for (int pass = 0; pass < passes; pass++) {
            List<double[]> last = directions;
            directions = orthonormal(
                    Parallel.map(threads, last.size(), at -> timesCovariance(rows, mean, last.get(at))),
                    rows.count() * Vectors.dot(mean, mean));
        }
        return directions.toArray(double[][]::new);
    }

    private static double[] timesCovariance(SparseRows rows, double[] mean, double[] direction) {
        double centre = Vectors.dot(mean, direction);
        double[] product = new double[mean.length];
        // The centred scores sum to 0, so the rows need no centring a second time.
        for (int row = 0; row < rows.count(); row++) {
            rows.addTo(product, rows.dot(row, direction) - centre, row);
        }
        return product;
    }

    /** In place, and without those that are too short beside the longest, or beside what centring took off. */
    private static List<double[]> orthonormal(List<double[]> vectors, double centred) {
        List<double[]> basis = new ArrayList<>();
        double longest = centred;
        for (double[] vector : vectors) {
            basis.forEach(earlier -> Vectors.addScaled(vector, -Vectors.dot(vector, earlier), earlier));
            double length = Math.sqrt(Vectors.dot(vector, vector));
            longest = Math.max(longest, length);
            if (length > LEAST_SHARE * longest) {
                basis.add(Vectors.of(vector.length, key -> vector[key] / length));
            }
        }
        return basis;
    }
}
