package io.copse.partitioning.tree;

import static io.copse.kernels.Defaults.Cells.BITS_PER_CUT;
import static io.copse.kernels.Defaults.Cells.CELL_ROWS;
import static io.copse.kernels.Defaults.Cells.KEY_BITS;
import static io.copse.kernels.Defaults.Cells.MEMBER_ROWS;

import io.copse.kernels.Rule;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.tree.FeatureUse;
import io.copse.kernels.tree.TreeFit;
import io.copse.kernels.tree.Trie;
import io.copse.kernels.tree.Warp;
import io.copse.partitioning.local.CellShape;
import io.copse.partitioning.local.ExpertFamily;
import io.copse.partitioning.local.ExpertPrior;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.FoldPlan;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Ensembles of binary-tree GPs ({@link Trie}) whose members differ in grid and bit order. */
public final class TreeFamily implements ExpertFamily {

    /** A cell of a wide table is cut to this many numbers, as a shard cannot be smaller than its cells. */
    private static final int CELL_VALUES = 3_000_000;

    private static final int MOST_DEFAULT_MEMBERS = 96;
    private static final int PILOT_ROWS = 8192;
    private static final int PILOT_TREES = 4;

    private static final int LEAST_BITS_PER_FEATURE = 6;

    /** With overlapping cells, asking a second one doubled the time to predict and did not lower the error. */
    private static final ExpertOption<Integer> CELLS_ASKED =
            ExpertOption.whole("cellsAsked", 1, 1, 64, "nearest cells that answer a query");

    private final ExpertOption<Integer> membersOption;

    private final int correlationDegree;

    /** As in {@link TreeFit}. */
    private final double tolerance;

    public TreeFamily() {
        this(16, 2, 0.02);
    }

    /** Beside other families, more members, overlapping cells and finer trees add nothing. */
    public static TreeFamily forBlending() {
        return new TreeFamily(6, 1, 0.08);
    }

    private TreeFamily(int members, int correlationDegree, double tolerance) {
        this.correlationDegree = correlationDegree;
        this.tolerance = tolerance;

        membersOption =
                ExpertOption.whole("members", members, 1, 1024, "trees in each cell; more by default on a small table");
    }

    @Override
    public Declaration declaration() {
        return Declaration.of("tree", "the fastest fits, and tens of millions of rows", membersOption, CELLS_ASKED);
    }

    @Override
    public ExpertPrior pilot(Rows sample, FitContext context) {
        int members = membersOption.isSetIn(context.settings())
                ? membersOption.in(context.settings())
                : (int) Math.max(
                        membersOption.in(context.settings()),
                        Math.min(MOST_DEFAULT_MEMBERS, MEMBER_ROWS / context.totalRows()));
        int cellsAsked = CELLS_ASKED.in(context.settings());
        int features = sample.dimensions();
        Warp[] warps = new Warp[features];
        int[] bits = new int[features];
        Rows few = sample.select(Indices.range(Math.min(sample.count(), PILOT_ROWS)));
        double[] least = sample.points().least();
        double[] greatest = sample.points().greatest();
        for (int feature = 0; feature < features; feature++) {
            // The whole sample's extremes join in, so that a rare value keeps a place of its own.
            double[] sorted = Arrays.copyOf(few.points().column(feature), few.count() + 2);
            sorted[few.count()] = least[feature];
            sorted[few.count() + 1] = greatest[feature];
            Arrays.sort(sorted);
            warps[feature] = Warp.of(sorted);
            bits[feature] = bitsToSeparate(sorted, warps[feature], features);
        }

        Rows warped = few.at(TreePrior.embed(warps, few.points()));
        List<FeatureUse> uses = context.inParallel(
                PILOT_TREES,
                tree -> FeatureUse.learn(
                        warped,
                        bits,
                        new SplittableRandom(Hashes.combine(context.settings().seed(), tree))));
        double[] relevance = new double[features];
        for (int feature = 0; feature < features; feature++) {
            double cuts = 0;
            for (FeatureUse use : uses) {
                cuts += (double) use.cuts()[feature] / PILOT_TREES;
                relevance[feature] += use.explained()[feature];
            }
            // A feature that the trees halve once more counts as twice as long when cells are cut.
            warps[feature] = warps[feature].times(Math.pow(2, cuts));
            bits[feature] = Math.min(bits[feature], LEAST_BITS_PER_FEATURE + (int) Math.ceil(BITS_PER_CUT * cuts));
        }
        // A table that is cross-validated needs no honest members, and has no rows to spare.
        boolean halves = members > 1
                && !FoldPlan.tooFewToLeaveOneOut(context.totalRows(), features)
                && Rule.HONEST_MEMBERS.isOn();
        CellShape shape =
                new CellShape(Math.min(CELL_ROWS, CELL_VALUES / features), correlationDegree, members, cellsAsked);
        return new TreePrior(
                warps,
                bits,
                relevance,
                shape.overriddenBy(context.settings()),
                context.settings().calibrate() ? tolerance : 0,
                halves);
    }

    @Override
    public ExpertPrior read(BinaryReader in) {
        return TreePrior.read(in, false);
    }

    @Override
    public ExpertPrior readVersionOne(BinaryReader in) {
        return TreePrior.read(in, true);
    }

    /** The feature's share of the key, or fewer bits if those already tell its values apart on any grid. */
    private static int bitsToSeparate(double[] sorted, Warp warp, int features) {
        int share = Math.min(TreePrior.MOST_BITS_PER_FEATURE, Math.max(LEAST_BITS_PER_FEATURE, KEY_BITS / features));
        double leastGap = Double.POSITIVE_INFINITY;
        for (int i = 1; i < sorted.length; i++) {
            if (sorted[i] > sorted[i - 1]) {
                leastGap = Math.min(leastGap, warp.apply(sorted[i]) - warp.apply(sorted[i - 1]));
            }
        }
        return (int) Math.max(1, Math.min(share, Math.ceil(Math.log(2 / leastGap) / Math.log(2))));
    }
}
