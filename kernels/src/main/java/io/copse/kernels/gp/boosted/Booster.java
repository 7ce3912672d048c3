package io.copse.kernels.gp.boosted;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Fits a {@link TreeSum} stagewise (Friedman, "Greedy Function Approximation", 2001): each tree's digits are chosen on
 * the present residuals, the tree is conditioned on them, and a share of its posterior mean is added.
 */
public final class Booster {
    /** The prior precision of each step down a tree, in rows. */
    private static final double PRECISION = 6;

    /** What a cut must overcome in the search, in rows. */
    private static final double SEARCH_PRECISION = 2;

    private static final double ROW_SHARE = 0.6;
    private static final int MOST_SEARCHED_ROWS = 16_384;
    private static final double COLUMN_SHARE = 0.6;
    private static final int MOST_SEARCHED_COLUMNS = 64;

    /** The search ends after so many stages without a gain, and this share of those it took so far. */
    private static final int PATIENCE = 50;

    private static final double PATIENCE_SHARE = 0.25;
    private static final double LEAST_GAIN = 1e-4;

    /** Newton's step on a logarithm is trusted this far. */
    private static final double LARGEST_LOG_STEP = 2;

    private static final int LINE_SWEEPS = 4;

    private final BoostingPlan plan;
    private final Rows rows;
    private final int[][] codes;
    private final double[] fitted;
    private final double[] gradient;
    private final double[] hessian;
    private final int[] leaves;

    private Booster(BoostingPlan plan, Rows rows, Bins bins) {
        this.plan = plan;
        this.rows = rows;
        codes = bins.codes(rows.points());
        fitted = new double[rows.count()];
        gradient = new double[rows.count()];
        hessian = new double[rows.count()];
        leaves = new int[rows.count()];
    }

    /**
     * A sum, and how it did on the way.
     *
     * @param errors the weighted squared error of the held-out rows, after no stage and after each
     */
    public record BoostingPath(TreeSum sum, double[] errors) implements Serializable {}

    /** Grows a sum until the held-out rows have long stopped gaining. */
    public static BoostingPath grow(BoostingPlan plan, Bins bins, Rows rows, Rows heldOut, long seed) {
        Booster booster = new Booster(plan, rows, bins);
        Booster watched = new Booster(plan, heldOut, bins);
        TreeSum start = booster.fitLine();
        watched.startAt(start);
        int[] usable = IntStream.range(0, booster.codes.length)
                .filter(column -> bins.borders()[column].length > 0)
                .toArray();
        int columns = Math.min(MOST_SEARCHED_COLUMNS, (int) Math.ceil(COLUMN_SHARE * usable.length));
        int searched = Math.min(MOST_SEARCHED_ROWS, (int) Math.ceil(ROW_SHARE * rows.count()));
        DigitSearch search = new DigitSearch(booster.codes, bins, plan.depth(), SEARCH_PRECISION);
        SplittableRandom random = new SplittableRandom(seed);
        List<ShallowTree> trees = new ArrayList<>();
        double[] errors = new double[plan.mostStages() + 1];
        errors[0] = watched.squaredError();
        for (int best = 0;
                columns > 0 && trees.size() < Math.min(plan.mostStages(), (1 + PATIENCE_SHARE) * best + PATIENCE); ) {
            booster.differentiate();
            ShallowTree tree = booster.condition(
                    search.choose(
                            spreadSample(rows.count(), searched, random),
                            Indices.select(usable, Indices.sample(usable.length, columns, random)),
                            booster.gradient,
                            booster.hessian),
                    PRECISION);
            trees.add(tree);
            tree.findLeaves(watched.codes, watched.leaves);
            watched.advance(tree.values());
            errors[trees.size()] = watched.squaredError();
            best = errors[trees.size()] < (1 - LEAST_GAIN) * errors[best] ? trees.size() : best;
        }
        return new BoostingPath(start.with(trees), Arrays.copyOf(errors, trees.size() + 1));
    }

    /** The same trees with their values learned anew, from one of so many equal parts of a table. */
    public static TreeSum refit(BoostingPlan plan, Bins bins, TreeSum sum, Rows rows, int parts) {
        Booster booster = new Booster(plan, rows, bins);
        booster.startAt(sum);
        List<ShallowTree> trees = new ArrayList<>();
        for (ShallowTree shape : sum.trees) {
            booster.differentiate();
            trees.add(booster.condition(shape, Math.max(1, PRECISION / parts)));
        }
        return sum.with(trees);
    }

    /** One row from each of so many equal stretches. The rows are in random order already. */
    private static int[] spreadSample(int count, int size, SplittableRandom random) {
        int[] sample = new int[size];
        double stretch = (double) count / size;
        for (int at = 0; at < size; at++) {
            sample[at] = Math.min(count - 1, (int) ((at + random.nextDouble()) * stretch));
        }
        return sample;
    }

    private TreeSum fitLine() {
        double mean = Vectors.dot(rows.weights(), rows.labels())
                / Math.max(Double.MIN_NORMAL, Arrays.stream(rows.weights()).sum());
        double level = plan.multiplicative() ? Math.log(Math.max(Double.MIN_NORMAL, mean)) : mean;
        double[] slopes = new double[plan.linear().length];
        Arrays.fill(fitted, mean);
        for (int step = 0; step < LINE_SWEEPS * slopes.length; step++) {
            double[] column = rows.points().column(plan.linear()[step % slopes.length]);
            differentiate();
            double mass = Arrays.stream(hessian).sum() + Double.MIN_NORMAL;
            double centre = Vectors.dot(hessian, column) / mass;
            double[] centred = Vectors.of(column.length, row -> column[row] - centre);
            double curvature = Vectors.dot(hessian, Vectors.of(column.length, row -> centred[row] * centred[row]));
            // Half steps, since a skewed column can make Newton's overshoot on a logarithm.
            double change = Vectors.dot(gradient, centred) / (curvature + PRECISION) / (plan.multiplicative() ? 2 : 1);
            double shift = Arrays.stream(gradient).sum() / mass;
            slopes[step % slopes.length] += change;
            level += shift - change * centre;
            Arrays.setAll(
                    fitted,
                    row -> plan.multiplicative()
                            ? fitted[row] * Math.exp(shift + change * centred[row])
                            : fitted[row] + shift + change * centred[row]);
        }
        return new TreeSum(plan.multiplicative(), level, plan.linear(), slopes, List.of());
    }

    private void startAt(TreeSum sum) {
        System.arraycopy(sum.first(0).predict(rows.points(), codes), 0, fitted, 0, fitted.length);
    }

    private void differentiate() {
        double[] weights = rows.weights();
        double[] labels = rows.labels();

        for (int row = 0; row < fitted.length; row++) {
            gradient[row] = weights[row] * (labels[row] - fitted[row]);
            hessian[row] = plan.multiplicative() ? weights[row] * fitted[row] : weights[row];
        }
    }

    /** Gives a tree its values, and adds it. */
    private ShallowTree condition(ShallowTree shape, double precision) {
        shape.findLeaves(codes, leaves);
        double[] sums = new double[1 << shape.columns().length];
        double[] weights = new double[sums.length];
        for (int row = 0; row < leaves.length; row++) {
            sums[leaves[row]] += gradient[row];
            weights[leaves[row]] += hessian[row];
        }
        double[] means = ShallowTree.posteriorMeans(sums, weights, precision);
        double[] values = Vectors.of(
                means.length,
                leaf -> plan.rate() * (plan.multiplicative() ? Math.min(LARGEST_LOG_STEP, means[leaf]) : means[leaf]));
        advance(values);
        return new ShallowTree(shape.columns(), shape.borders(), values);
    }

    private void advance(double[] values) {
        if (!plan.multiplicative()) {
            TreeSum.addValues(values, leaves, fitted);
            return;
        }
        double[] factors = Vectors.of(values.length, leaf -> Math.exp(values[leaf]));
        for (int row = 0; row < fitted.length; row++) {
            fitted[row] *= factors[leaves[row]];
        }
    }

    private double squaredError() {
        double sum = 0;
        for (int row = 0; row < fitted.length; row++) {
            double residual = rows.labels()[row] - fitted[row];
            sum += rows.weights()[row] * residual * residual;
        }
        return sum;
    }
}
