package io.copse.kernels.boosting;

import static io.copse.kernels.Defaults.Boosting.COLUMN_SHARE;
import static io.copse.kernels.Defaults.Boosting.LARGEST_LOG_STEP;
import static io.copse.kernels.Defaults.Boosting.LEAST_STAGE_GAIN;
import static io.copse.kernels.Defaults.Boosting.LOGIT_PRECISION_SHARE;
import static io.copse.kernels.Defaults.Boosting.MOST_SEARCHED_COLUMNS;
import static io.copse.kernels.Defaults.Boosting.MOST_SEARCHED_ROWS;
import static io.copse.kernels.Defaults.Boosting.PATIENCE;
import static io.copse.kernels.Defaults.Boosting.PATIENCE_SHARE;
import static io.copse.kernels.Defaults.Boosting.PRECISION;
import static io.copse.kernels.Defaults.Boosting.ROW_SHARE;
import static io.copse.kernels.Defaults.Boosting.SEARCH_PRECISION;

import io.copse.kernels.Rule;
import io.copse.kernels.data.Deadline;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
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

    private static final int LINE_SWEEPS = 4;

    private static final int LEAST_STAGES = 16;

    private Booster() {}

    /**
     * A sum, and how it did on the way.
     *
     * @param errors the {@link Residuals#error} of the held-out rows, after no stage and after each
     */
    public record BoostingPath(TreeSum sum, double[] errors) implements Serializable {
        /** The errors of several folds, added up by stage. A path that has ended keeps its last. */
        public static double[] pooledErrors(List<BoostingPath> paths) {
            int longest =
                    paths.stream().mapToInt(path -> path.errors.length).max().orElseThrow();
            return Vectors.of(
                    longest,
                    stage -> paths.stream()
                            .mapToDouble(path -> path.errors[Math.min(stage, path.errors.length - 1)])
                            .sum());
        }
    }

    /** Grows a sum until the held-out rows have long stopped gaining. */
    public static BoostingPath grow(BoostingPlan plan, Bins bins, Rows rows, Rows heldOut, long seed) {
        return grow(plan, bins, rows, heldOut, seed, Deadline.NONE);
    }

    /** Or until the deadline, though it takes a few stages in any case. */
    public static BoostingPath grow(
            BoostingPlan plan, Bins bins, Rows rows, Rows heldOut, long seed, Deadline deadline) {
        TreeSum start = start(plan, rows);
        Residuals own = new Residuals(rows, bins.bin(rows.points()), start);
        Residuals watched = new Residuals(heldOut, bins.bin(heldOut.points()), start);
        int[][] grids = bins.usableGrids(rows.dimensions());
        int searched = Math.min(MOST_SEARCHED_ROWS, (int) Math.ceil(ROW_SHARE * rows.count()));
        SplitSearch search =
                new SplitSearch(own, bins, plan.depth(), searched, SEARCH_PRECISION).keeping(plan.directions());
        SplittableRandom random = new SplittableRandom(seed);
        List<ObliviousTree> trees = new ArrayList<>();
        double[] errors = new double[plan.mostStages() + 1];
        errors[0] = watched.error();
        for (int best = 0;
                grids.length > 0
                        && trees.size() < Math.min(plan.mostStages(), (1 + PATIENCE_SHARE) * best + PATIENCE)
                        && (trees.size() < LEAST_STAGES || !deadline.hasPassed()); ) {
            ObliviousTree tree = condition(
                    plan,
                    own,
                    search.choose(spreadSample(rows.count(), searched, random), searchedColumns(grids, random)),
                    PRECISION);
            trees.add(tree);
            watched.enter(tree);
            watched.add(tree.values());
            errors[trees.size()] = watched.error();
            best = errors[trees.size()] < (1 - LEAST_STAGE_GAIN) * errors[best] ? trees.size() : best;
        }
        return new BoostingPath(start.with(trees), Arrays.copyOf(errors, trees.size() + 1));
    }

    /** Some of the dimensions, each in one of its grids. */
    static int[] searchedColumns(int[][] grids, SplittableRandom random) {
        return Arrays.stream(Indices.sample(
                        grids.length,
                        Math.min(MOST_SEARCHED_COLUMNS, (int) Math.ceil(COLUMN_SHARE * grids.length)),
                        random))
                .map(at -> grids[at][random.nextInt(grids[at].length)])
                .toArray();
    }

    /** One row from each of so many equal stretches. The rows are in random order already. */
    static int[] spreadSample(int count, int size, SplittableRandom random) {
        int[] sample = new int[size];
        double stretch = (double) count / size;
        for (int at = 0; at < size; at++) {
            sample[at] = Math.min(count - 1, (int) ((at + random.nextDouble()) * stretch));
        }
        return sample;
    }

    /** The sum before its first tree: a level, and a slope for each of the plan's linear columns. */
    public static TreeSum start(BoostingPlan plan, Rows rows) {
        if (plan.outputs() == 1) {
            return start(plan.objective(), plan.linear(), rows);
        }
        // Each class starts from its own line against the rest, moved so that without slopes it gives the class's
        // share.
        Rows indicators = new Rows(rows.points(), Indicators.plain(rows.labels(), plan.outputs()), rows.weights());
        List<Rows> classes =
                IntStream.range(0, plan.outputs()).mapToObj(indicators::output).toList();
        List<TreeSum> lines = classes.stream()
                .map(own -> start(Objective.LOGISTIC, plan.linear(), own))
                .toList();
        return new TreeSum(
                Objective.SOFTMAX,
                Vectors.of(
                        lines.size(),
                        at -> lines.get(at).levels[0]
                                + Math.log1p(-Math.min(1 - Math.ulp(1f), meanLabel(classes.get(at))))),
                plan.linear(),
                lines.stream()
                        .flatMapToDouble(line -> Arrays.stream(line.slopes))
                        .toArray(),
                List.of());
    }

    private static double meanLabel(Rows rows) {
        return Vectors.dot(rows.weights(), rows.labels())
                / Math.max(Double.MIN_NORMAL, Arrays.stream(rows.weights()).sum());
    }

    private static TreeSum start(Objective objective, int[] linear, Rows rows) {
        double mean = meanLabel(rows);
        double level = objective.link(mean);
        double[] slopes = new double[linear.length];
        double[] fitted = Vectors.filled(rows.count(), mean);
        for (int step = 0; step < LINE_SWEEPS * slopes.length; step++) {
            double[] column = rows.points().column(linear[step % slopes.length]);
            double[] gradient = Vectors.of(
                    fitted.length, row -> -rows.weights()[row] * objective.gradient(rows.labels()[row], fitted[row]));
            double[] hessian = Vectors.of(fitted.length, row -> rows.weights()[row] * objective.hessian(fitted[row]));
            double totalHessian = Arrays.stream(hessian).sum() + Double.MIN_NORMAL;
            double centre = Vectors.dot(hessian, column) / totalHessian;
            double[] centred = Vectors.of(column.length, row -> column[row] - centre);
            double curvature = Vectors.dot(hessian, Vectors.of(column.length, row -> centred[row] * centred[row]));
            // Half steps, since a skewed column can make Newton's overshoot on a logarithm.
            double change = Vectors.dot(gradient, centred)
                    / (curvature + PRECISION)
                    / (objective == Objective.SQUARED_ERROR ? 1 : 2);
            double shift = Arrays.stream(gradient).sum() / totalHessian;
            slopes[step % slopes.length] += change;
            level += shift - change * centre;
            Arrays.setAll(fitted, row -> objective.mean(objective.link(fitted[row]) + shift + change * centred[row]));
        }
        return new TreeSum(objective, new double[] {level}, linear, slopes, List.of());
    }

    /** Gives a tree its values, and adds it. */
    static ObliviousTree condition(BoostingPlan plan, Residuals residuals, ObliviousTree shape, double precision) {
        return add(plan, residuals, shape, residuals.sumByLeaf(shape), precision);
    }

    /** The same from the sums of the tree's leaves, which must be the last that the residuals gave. */
    static ObliviousTree add(
            BoostingPlan plan, Residuals residuals, ObliviousTree shape, double[] sums, double precision) {
        double prior = plan.objective().isOfClasses() && Rule.LOGIT_PRECISION.isOn()
                ? LOGIT_PRECISION_SHARE * precision
                : precision;
        int size = 2 * shape.leaves();
        double[] values = new double[sums.length / 2];
        for (int first = 0; first < sums.length; first += size) {
            System.arraycopy(
                    ObliviousTree.posteriorMeans(Arrays.copyOfRange(sums, first, first + size), prior),
                    0,
                    values,
                    first / 2,
                    size / 2);
        }
        for (int leaf = 0; leaf < values.length; leaf++) {
            values[leaf] = plan.rate()
                    * (plan.objective() == Objective.SQUARED_ERROR
                            ? values[leaf]
                            : Math.max(-LARGEST_LOG_STEP, Math.min(LARGEST_LOG_STEP, values[leaf])));
        }
        ObliviousTree tree = shape.with(MonotoneLeaves.nearest(plan.directions(), shape, values, sums));
        residuals.add(tree.values());
        return tree;
    }
}
