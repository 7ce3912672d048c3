package io.copse.kernels.boosting;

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
 * Fits a {@link TreeSum} stagewise (Friedman, "Greedy Function Approximation", 2001): each tree's splits are chosen on
 * the present residuals, the tree is conditioned on them, and a share of its posterior mean is added.
 */
public final class Booster {
    /** The prior precision of each step down a tree, in rows. */
    private static final double PRECISION = 6;

    /** A row tells at most a quarter as much of log odds as of a mean. */
    private static final double LOGIT_PRECISION_SHARE = 0.25;

    /** What a cut must overcome in the search, in rows. */
    private static final double SEARCH_PRECISION = 2;

    private static final double ROW_SHARE = 0.6;

    /** A label of 0 or 1 says little, so the search needs more of them. */
    private static final double LOGIT_ROW_SHARE = 0.8;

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

    private Booster() {}

    /**
     * A sum, and how it did on the way.
     *
     * @param errors the {@link Residuals#error} of the held-out rows, after no stage and after each
     */
    public record BoostingPath(TreeSum sum, double[] errors) implements Serializable {}

    /** Grows a sum until the held-out rows have long stopped gaining. */
    public static BoostingPath grow(BoostingPlan plan, Bins bins, Rows rows, Rows heldOut, long seed) {
        TreeSum start = fitLine(plan, rows);
        Residuals own = new Residuals(rows, bins.bin(rows.points()), start);
        Residuals watched = new Residuals(heldOut, bins.bin(heldOut.points()), start);
        int[] usable = IntStream.range(0, bins.borders().length)
                .filter(column -> bins.borders()[column].length > 0)
                .toArray();
        int columns = Math.min(MOST_SEARCHED_COLUMNS, (int) Math.ceil(COLUMN_SHARE * usable.length));
        double rowShare = plan.scale() == SumScale.LOGIT ? LOGIT_ROW_SHARE : ROW_SHARE;
        int searched = Math.min(MOST_SEARCHED_ROWS, (int) Math.ceil(rowShare * rows.count()));
        SplitSearch search = new SplitSearch(own, bins, plan.depth(), searched, SEARCH_PRECISION);
        SplittableRandom random = new SplittableRandom(seed);
        List<ObliviousTree> trees = new ArrayList<>();
        double[] errors = new double[plan.mostStages() + 1];
        errors[0] = watched.error();
        for (int best = 0;
                columns > 0 && trees.size() < Math.min(plan.mostStages(), (1 + PATIENCE_SHARE) * best + PATIENCE); ) {
            ObliviousTree tree = condition(
                    plan,
                    own,
                    search.choose(
                            spreadSample(rows.count(), searched, random),
                            Indices.select(usable, Indices.sample(usable.length, columns, random))),
                    PRECISION);
            trees.add(tree);
            watched.enter(tree);
            watched.add(tree.values());
            errors[trees.size()] = watched.error();
            best = errors[trees.size()] < (1 - LEAST_GAIN) * errors[best] ? trees.size() : best;
        }
        return new BoostingPath(start.with(trees), Arrays.copyOf(errors, trees.size() + 1));
    }

    /** The same trees with their values learned anew, from one of so many equal parts of a table. */
    public static TreeSum refit(BoostingPlan plan, Bins bins, TreeSum sum, Rows rows, int parts) {
        Residuals own = new Residuals(rows, bins.bin(rows.points()), sum);
        List<ObliviousTree> trees = new ArrayList<>();
        for (ObliviousTree shape : sum.trees) {
            trees.add(condition(plan, own, shape, Math.max(1, PRECISION / parts)));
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

    private static TreeSum fitLine(BoostingPlan plan, Rows rows) {
        double mean = Vectors.dot(rows.weights(), rows.labels())
                / Math.max(Double.MIN_NORMAL, Arrays.stream(rows.weights()).sum());
        SumScale scale = plan.scale();
        double level = scale.sumAt(mean);
        double[] slopes = new double[plan.linear().length];
        double[] fitted = Vectors.filled(rows.count(), mean);
        for (int step = 0; step < LINE_SWEEPS * slopes.length; step++) {
            double[] column = rows.points().column(plan.linear()[step % slopes.length]);
            double[] gradient =
                    Vectors.of(fitted.length, row -> rows.weights()[row] * (rows.labels()[row] - fitted[row]));
            double[] hessian = Vectors.of(fitted.length, row -> rows.weights()[row] * scale.curvatureAt(fitted[row]));
            double totalHessian = Arrays.stream(hessian).sum() + Double.MIN_NORMAL;
            double centre = Vectors.dot(hessian, column) / totalHessian;
            double[] centred = Vectors.of(column.length, row -> column[row] - centre);
            double curvature = Vectors.dot(hessian, Vectors.of(column.length, row -> centred[row] * centred[row]));
            // Half steps, since a skewed column can make Newton's overshoot on a logarithm.
            double change = Vectors.dot(gradient, centred) / (curvature + PRECISION) / (scale == SumScale.MEAN ? 1 : 2);
            double shift = Arrays.stream(gradient).sum() / totalHessian;
            slopes[step % slopes.length] += change;
            level += shift - change * centre;
            Arrays.setAll(fitted, row -> scale.meanAt(scale.sumAt(fitted[row]) + shift + change * centred[row]));
        }
        return new TreeSum(scale, level, plan.linear(), slopes, List.of());
    }

    /** Gives a tree its values, and adds it. */
    private static ObliviousTree condition(
            BoostingPlan plan, Residuals residuals, ObliviousTree shape, double precision) {
        residuals.enter(shape);
        double[] values = ObliviousTree.posteriorMeans(
                residuals.sumByLeaf(1 << shape.columns().length),
                plan.scale() == SumScale.LOGIT ? LOGIT_PRECISION_SHARE * precision : precision);
        for (int leaf = 0; leaf < values.length; leaf++) {
            values[leaf] = plan.rate()
                    * (plan.scale() == SumScale.MEAN
                            ? values[leaf]
                            : Math.max(-LARGEST_LOG_STEP, Math.min(LARGEST_LOG_STEP, values[leaf])));
        }
        ObliviousTree tree = shape.with(values);
        residuals.add(tree.values());
        return tree;
    }
}
