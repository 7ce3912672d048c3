package io.copse.kernels.specialist.tucker;

import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.shared.variational.InducedSearch;
import io.copse.kernels.specialist.shared.variational.RbfScales;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * Lays out the grid and the core by a pilot's lengths, and then raises the bound. As in the thesis, the signal and noise
 * variances are held, since the bound would shrink the one and inflate the other to pay for its Kronecker covariance.
 * They are the pilot's, where the thesis has 1 and 0.1.
 *
 * @param grid the most points along an axis, or 0 to go by its length
 * @param core the most entries of the core
 * @param evaluations of the bound on the driver's sample
 * @param passes evaluations over all rows
 */
public record TuckerSearch(int grid, int core, int evaluations, int passes) implements InducedSearch<TuckerGp> {
    public static final int LARGEST_GRID = TuckerLayout.MOST_GRID_POINTS;
    public static final int LARGEST_CORE = 1024;

    /** Grid points to a length, enough to interpolate the kernel closely. */
    private static final double POINTS_PER_LENGTH = 1.5;

    private static final int FEWEST_POINTS = 3;

    /** A direction with a smaller share of its axis's leading eigenvalue is mostly jitter. */
    private static final double LEAST_EIGENVALUE_SHARE = 1e-5;

    @Override
    public TuckerGp start(RbfScales pilot, Rows sample) {
        int dimensions = sample.dimensions();
        double[][] grids = new double[dimensions][];
        Arrays.setAll(grids, axis -> gridFor(sample.points().column(axis), pilot.length(axis)));
        List<EigenDecomposition> spectra = IntStream.range(0, dimensions)
                .mapToObj(axis -> spectrum(TuckerAxis.gram(grids[axis], pilot.length(axis))))
                .toList();
        TuckerLayout layout = new TuckerLayout(grids, ranks(spectra));
        double[] parameters = Arrays.copyOf(pilot.logs(), layout.parameterCount());
        // Rows would shrink the variance of an inducing value by 1 + this, which the axes share equally.
        double information = sample.count() * pilot.variance() / (pilot.noise() * layout.gridSize());
        Arrays.fill(
                parameters,
                layout.sitesAt(0),
                layout.sitesAt(dimensions),
                -Math.log(Math.expm1(Math.log1p(information) / dimensions)));
        for (int axis = 0; axis < dimensions; axis++) {
            int size = grids[axis].length;
            for (int rank = 0; rank < layout.ranks()[axis]; rank++) {
                System.arraycopy(
                        spectra.get(axis).getEigenvector(rank).toArray(),
                        0,
                        parameters,
                        layout.factorAt(axis) + rank * size,
                        size);
            }
        }
        return new TuckerGp(layout, parameters, new double[layout.stride(dimensions)]);
    }

    @Override
    public TuckerGp explore(TuckerGp start, Rows sample, Rows heldOut, int threads) {
        return descend(start, RowSource.inMemory(sample, threads), heldOut, evaluations);
    }

    @Override
    public TuckerGp refine(TuckerGp explored, RowSource source, double growth, Rows heldOut) {
        return descend(explored, source, heldOut, passes);
    }

    /** Without held-out rows nothing would show overfitting, so only the sites move, which leave the mean alone. */
    private static TuckerGp descend(TuckerGp from, RowSource source, Rows heldOut, int most) {
        TuckerLayout layout = from.layout();
        IntPredicate isFree = heldOut.count() > 0
                ? at -> at >= RbfScales.LENGTHS
                : at -> at >= layout.sitesAt(0) && at < layout.factorAt(0);
        return new TuckerDescent(from, source, heldOut, isFree).run(most);
    }

    /** Evenly spaced over the values, or the values themselves if they are as few. */
    private double[] gridFor(double[] values, double length) {
        double[] distinct = Arrays.stream(values)
                .map(value -> value + 0.0)
                .sorted()
                .distinct()
                .toArray();
        double span = distinct[distinct.length - 1] - distinct[0];
        int size = grid > 0 ? grid : (int) Math.min(LARGEST_GRID, FEWEST_POINTS + POINTS_PER_LENGTH * span / length);
        if (distinct.length <= size) {
            return distinct;
        }
        return Vectors.of(size, point -> distinct[0] + span * (size == 1 ? 0.5 : point / (size - 1.0)));
    }

    /** Gives one more rank to the axis whose next eigenvalue is the largest share of its first, while any fits. */
    private int[] ranks(List<EigenDecomposition> spectra) {
        int[] ranks = new int[spectra.size()];
        Arrays.fill(ranks, 1);
        for (int size = 1; ; ) {
            int chosen = -1;
            double largest = LEAST_EIGENVALUE_SHARE;
            for (int axis = 0; axis < ranks.length; axis++) {
                double[] eigenvalues = spectra.get(axis).getRealEigenvalues();
                if (ranks[axis] < eigenvalues.length
                        && size + size / ranks[axis] <= core
                        && eigenvalues[ranks[axis]] / eigenvalues[0] > largest) {
                    chosen = axis;
                    largest = eigenvalues[ranks[axis]] / eigenvalues[0];
                }
            }
            if (chosen < 0) {
                return ranks;
            }
            size += size / ranks[chosen]++;
        }
    }

    private static EigenDecomposition spectrum(Matrix gram) {
        return new EigenDecomposition(MatrixUtils.createRealMatrix(
                IntStream.range(0, gram.columns()).mapToObj(gram::column).toArray(double[][]::new)));
    }
}
