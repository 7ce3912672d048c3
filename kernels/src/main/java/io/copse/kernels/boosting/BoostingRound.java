package io.copse.kernels.boosting;

import static io.copse.kernels.Defaults.Boosting.PRECISION;
import static io.copse.kernels.Defaults.Boosting.SEARCH_PRECISION;
import static io.copse.kernels.Defaults.LargeTables.LEAST_SIGNAL;

import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Adds some trees to a sum over a table in parts, in two passes. First a few parts each propose trees, by boosting on their
 * own rows. Then every part boosts with all those splits in one order, and each leaf gets the mean of its values, weighted by
 * its Hessians. It is in no paper; the averaging is that of McDonald, Hall and Mann's iterative parameter mixing (2010).
 *
 * @param dimensions of the points that were binned
 * @param pruned whether a tree ends at a level that gains little more than chance would
 */
public record BoostingRound(BoostingPlan plan, Bins bins, int dimensions, int parts, boolean pruned)
        implements Serializable {
    /** About the logarithm of the number of independent splits, of which the search takes the luckiest. */
    private static final double LOG_CANDIDATES = 6;

    public BoostingRound with(BoostingPlan value) {
        return new BoostingRound(value, bins, dimensions, parts, pruned);
    }

    /** With trees that all have the plan's depth. */
    public BoostingRound full(BoostingPlan value) {
        return new BoostingRound(value, bins, dimensions, parts, false);
    }

    /** So many trees, each chosen on so many of the part's rows. */
    public TreeSum propose(BinnedPart part, double[] scores, int trees, int searchedRows, long seed) {
        int[][] grids = bins.grids(dimensions);
        int[][] usable = bins.usableGrids(dimensions);
        int rows = Math.min(searchedRows, part.count());
        Residuals residuals = part.residuals(plan.objective(), scores);
        SplitSearch search =
                new SplitSearch(residuals, bins, plan.depth(), rows, SEARCH_PRECISION).keeping(plan.directions());
        SplittableRandom random = new SplittableRandom(seed);
        double share = (double) rows / Math.max(1, part.count()) / parts;
        int[] all = Indices.range(rows);
        List<ObliviousTree> proposed = new ArrayList<>();
        while (rows > 0 && usable.length > 0 && proposed.size() < trees) {
            int[] columns = Booster.searchedColumns(usable, random);
            ObliviousTree shape = search.chooseAndRevise(
                    rows == part.count() ? all : Booster.spreadSample(part.count(), rows, random),
                    columns,
                    grids,
                    level -> pruned ? leastGain(1 << level, share) : 0);
            proposed.add(Booster.condition(plan, residuals, shape, PRECISION));
        }
        return sumOf(proposed);
    }

    /** The proposals' first trees, then their second ones, and so on, so that each keeps its own order. */
    public TreeSum interleave(List<TreeSum> proposals) {
        int longest = proposals.stream().mapToInt(TreeSum::stages).max().orElse(0);
        return sumOf(IntStream.range(0, longest)
                .boxed()
                .flatMap(stage ->
                        proposals.stream().filter(sum -> stage < sum.stages()).map(sum -> sum.trees.get(stage)))
                .toList());
    }

    /** For each leaf in turn, its value on this part times its weight, and that weight. */
    public ExactSums refit(BinnedPart part, double[] scores, TreeSum shapes) {
        Residuals residuals = part.residuals(plan.objective(), scores);
        double precision = Math.max(1, PRECISION / parts);
        ExactSums sums = new ExactSums(
                2 * shapes.trees.stream().mapToInt(tree -> tree.values().length).sum());
        int at = 0;
        for (ObliviousTree shape : shapes.trees) {
            double[] byLeaf = residuals.sumByLeaf(shape);
            float[] values =
                    Booster.add(plan, residuals, shape, byLeaf, precision).values();
            for (int leaf = 0; leaf < values.length; leaf++) {
                double weight = byLeaf[2 * leaf + 1] + precision;
                sums.add(at++, weight * values[leaf]);
                sums.add(at++, weight);
            }
        }
        return sums;
    }

    /** The trees with their values, from the total of every part's {@link #refit}. */
    public TreeSum average(TreeSum shapes, ExactSums total) {
        double[] sums = total.values();
        List<ObliviousTree> trees = new ArrayList<>();
        int leaves = 0;
        for (ObliviousTree shape : shapes.trees) {
            double[] own = Arrays.copyOfRange(sums, 2 * leaves, 2 * (leaves + shape.values().length));
            double[] means = Vectors.of(own.length / 2, leaf -> own[2 * leaf] / own[2 * leaf + 1]);
            // The parts weigh each leaf differently, so a mean of monotone trees need not be one.
            trees.add(shape.with(MonotoneLeaves.nearest(plan.directions(), shape, means, own)));
            leaves += shape.values().length;
        }
        return sumOf(trees);
    }

    /** A bound on the luckiest of some chi-squared gains (Laurent and Massart, 2000), and the signal that this share of the rows would show. */
    private static double leastGain(int newLeaves, double share) {
        return newLeaves
                + 2 * Math.sqrt(LOG_CANDIDATES * newLeaves)
                + 2 * LOG_CANDIDATES
                + LEAST_SIGNAL * newLeaves * share;
    }

    private TreeSum sumOf(List<ObliviousTree> trees) {
        return new TreeSum(plan.objective(), new double[plan.outputs()], new int[0], new double[0], trees);
    }
}
