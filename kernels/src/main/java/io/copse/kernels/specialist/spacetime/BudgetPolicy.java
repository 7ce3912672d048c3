package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients;
import io.copse.kernels.specialist.shared.solve.VecchiaPreconditioner;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses one time's {@link BudgetActions}. The paper keeps every direction that conjugate gradients try. We keep only
 * their solution, which alone decides the mean, and spend the rest of the budget on patches, which lower the variance.
 */
final class BudgetPolicy {
    /** The share of the residual at which the solver stops. The patches then take up some of what is left. */
    private static final double TOLERANCE = 0.01;

    /** How many earlier readings each depends on in the preconditioner. */
    private static final int NEIGHBOURS = 16;

    private final FieldKernel kernel;
    private final Points sites;
    private final Points stretched;
    private final int budget;
    private final SiteStrip.Runner strips;

    /** The last preconditioner and what it was made for, since most networks read the same sites every time. */
    private @Nullable VecchiaPreconditioner preconditioner;

    private int[] lastSites = {};
    private double[] lastNoises = {};

    /** @param order of the readings in the actions */
    record BudgetChoice(BudgetActions actions, int[] order) {}

    /** @param sites in a random order */
    BudgetPolicy(FieldKernel kernel, Points sites, int budget, SiteStrip.Runner strips) {
        this.kernel = kernel;
        this.sites = sites;
        this.budget = budget;
        this.strips = strips;
        stretched = new Metric(Vectors.of(
                        kernel.axes(),
                        axis -> IntStream.range(0, kernel.orders().length)
                                .mapToDouble(term -> kernel.variance(term) / kernel.length(term, 1 + axis))
                                .sum()))
                .stretch(sites);
    }

    /**
     * @param at the readings' sites, ascending
     * @param onEffects the readings' loadings, times the effects' prior deviation
     * @param predicted the predicted mean at the readings, and then the factor of what is known about them
     */
    BudgetChoice choose(int[] at, Rows readings, Matrix onEffects, Matrix predicted) {
        int count = at.length;
        int[] order = Indices.range(count);
        if (count <= budget) {
            int[] ends = IntStream.rangeClosed(1, count).toArray();
            return new BudgetChoice(new BudgetActions(at, ends, Vectors.filled(count, 1), new double[0]), order);
        }
        IntStream.Builder ends = IntStream.builder();
        bisect(stretched.select(at), order, 0, count, budget - 1, ends);
        double[] solution = solve(at, readings, onEffects, predicted);
        double length = Math.sqrt(Vectors.dot(solution, solution));
        return new BudgetChoice(
                new BudgetActions(
                        Indices.select(at, order),
                        ends.build().toArray(),
                        Indices.select(readings.weights(), order),
                        Vectors.of(count, reading -> length > 0 ? solution[order[reading]] / length : 0)),
                order);
    }

    /** Sorts a part of the order into compact patches of about equal size. */
    private static void bisect(Points places, int[] order, int from, int to, int patches, IntStream.Builder ends) {
        if (patches == 1) {
            ends.add(to);
            return;
        }
        int[] members = Arrays.copyOfRange(order, from, to);
        Points own = places.select(members);
        int widest = Indices.ascending(Vectors.plus(own.least(), -1, own.greatest()))[0];
        System.arraycopy(Indices.select(members, Indices.ascending(own.column(widest))), 0, order, from, to - from);
        int middle = from + (int) ((long) (to - from) * (patches / 2) / patches);
        bisect(places, order, from, middle, patches / 2, ends);
        bisect(places, order, middle, to, patches - patches / 2, ends);
    }

    /** Nearly the inverse of the readings' predicted covariance, times their residuals. */
    private double[] solve(int[] at, Rows readings, Matrix onEffects, Matrix predicted) {
        double[] noises = Vectors.of(at.length, reading -> kernel.noiseVariance() / readings.weights()[reading]);
        Matrix known = predicted.block(0, 1, at.length, predicted.columns() - 1);
        UnaryOperator<Matrix> covariance = row -> {
            double[] vector = row.values();
            double[] product = SiteStrip.joined(
                    strips.run("Solving for the field", (strip, shared, all) -> strip.times(shared, all, at, vector)));
            Matrix sum = Matrix.ofRow(Vectors.of(at.length, i -> product[i] + noises[i] * vector[i]));
            sum.addProduct(1, row.times(onEffects), false, onEffects, true);
            sum.addProduct(-1, row.times(known), false, known, true);
            return sum;
        };
        return new ConjugateGradients(
                        covariance,
                        preconditionerFor(at, noises)::solve,
                        Matrix.ofRow(Vectors.plus(readings.labels(), -1, predicted.column(0))),
                        new ConjugateGradients.StoppingRule(
                                ConjugateGradients.ResidualNorm.PRECONDITIONED, TOLERANCE, budget))
                .solutions()
                .values();
    }

    private VecchiaPreconditioner preconditionerFor(int[] at, double[] noises) {
        if (preconditioner == null || !Arrays.equals(at, lastSites) || !Arrays.equals(noises, lastNoises)) {
            PointTree tree = new PointTree(stretched.select(at));
            int[][] stencils = new int[at.length][];
            Arrays.setAll(stencils, reading -> VecchiaPreconditioner.stencil(tree, reading, NEIGHBOURS));
            preconditioner = new VecchiaPreconditioner(
                    stencils,
                    stencil -> prior(sites.select(Indices.select(at, stencil)), Indices.select(noises, stencil)));
            lastSites = at;
            lastNoises = noises;
        }
        return preconditioner;
    }

    private Triangle prior(Points places, double[] noises) {
        SiteCovariance covariance = new SiteCovariance(kernel, places);
        Triangle prior = Triangle.zeros(places.count());
        double[] row = new double[places.count()];
        for (int place = 0; place < row.length; place++) {
            System.arraycopy(covariance.total(places, place, row), 0, prior.values(), Triangle.start(place), place + 1);
            prior.addToDiagonal(place, noises[place]);
        }
        return prior;
    }
}
