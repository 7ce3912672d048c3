package io.copse.partitioning.tree;

import static io.copse.kernels.Defaults.Cells.BITS_PER_CUT;
import static io.copse.kernels.Defaults.Cells.CELL_ROWS;
import static io.copse.kernels.Defaults.Cells.KEY_BITS;
import static io.copse.kernels.Defaults.Cells.LEAST_CELL_ROWS;
import static io.copse.kernels.Defaults.Cells.MEMBER_ROWS;
import static io.copse.kernels.Defaults.Cells.MEMBER_SHARPNESS;
import static io.copse.kernels.Defaults.Cells.TREE_CELLS;

import io.copse.kernels.Defaults;
import io.copse.kernels.Rule;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.tree.Digits;
import io.copse.kernels.tree.FeatureUse;
import io.copse.kernels.tree.Trie;
import io.copse.kernels.tree.Warp;
import io.copse.partitioning.local.CellShape;
import io.copse.partitioning.local.ExpertFamily;
import io.copse.partitioning.local.ExpertPrior;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.FoldPlan;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Ensembles of binary-tree GPs ({@link Trie}) whose members differ in grid, rotation and bit order. */
public final class TreeFamily implements ExpertFamily {

    /** A cell of a wide table is cut to this many numbers, as a shard cannot be smaller than its cells. */
    private static final int CELL_VALUES = 3_000_000;

    private static final int MOST_DEFAULT_MEMBERS = 96;
    private static final int MOST_ROWS_OF_ALL_MEMBERS = 16_384;

    private static final int PILOT_TREES = 4;

    private static final int LEAST_BITS_PER_FEATURE = 6;

    private static final int MOST_ROTATED_FEATURES = 32;
    private static final int ROWS_PER_ROTATED_FEATURE = 32;
    private static final String ROTATED = "rotated";
    private static final String FEATURES = "features";

    private static final ExpertOption<Integer> CELLS_ASKED = ExpertOption.whole(
            "cellsAsked", Defaults.Cells.CELLS_ASKED, 1, 64, "nearest overlapping cells that answer a query");

    private final Effort effort;
    private final ExpertOption<Integer> membersOption;
    private final ExpertOption<String> digitsOption;

    /** Beside other families, more members, rotations, small overlapping cells and finer trees add nothing. */
    private enum Effort {
        ALONE(32, 16, 4, LEAST_CELL_ROWS, 2, 0.02, 8192),
        BLENDED(4, 4, 2, CELL_ROWS, 1, 0.08, 2048);

        final int members;
        final int membersOfLargeTable;
        final int folds;
        final int leastCellRows;
        final int correlationDegree;
        final double tolerance;
        final int pilotRows;

        Effort(
                int members,
                int membersOfLargeTable,
                int folds,
                int leastCellRows,
                int correlationDegree,
                double tolerance,
                int pilotRows) {
            this.pilotRows = pilotRows;
            this.members = members;
            this.membersOfLargeTable = membersOfLargeTable;
            this.folds = folds;
            this.leastCellRows = leastCellRows;
            this.correlationDegree = correlationDegree;
            this.tolerance = tolerance;
        }
    }

    public TreeFamily() {
        this(Effort.ALONE, ROTATED, FEATURES);
    }

    public static TreeFamily forBlending() {
        return new TreeFamily(Effort.BLENDED, FEATURES, ROTATED);
    }

    /** The first kind of digits is the default. */
    private TreeFamily(Effort effort, String... digits) {
        this.effort = effort;
        membersOption = ExpertOption.whole(
                "members", effort.members, 1, 1024, "trees in each cell; the default depends on the size of the table");
        digitsOption =
                ExpertOption.choice("digits", List.of(digits), "whether trees also cut along learned directions");
    }

    @Override
    public Declaration declaration() {
        return Declaration.of(
                "tree",
                "ensembles of binary-tree GPs, in linear time, up to tens of millions of rows",
                membersOption,
                CELLS_ASKED,
                digitsOption);
    }

    @Override
    public ExpertPrior pilot(Rows sample, FitContext context) {
        int features = sample.dimensions();
        Warp[] warps = new Warp[features];
        int[] bits = new int[features];
        Rows few = sample.select(Indices.range(Math.min(sample.count(), effort.pilotRows)));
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
        CellShape shape = shape(features, context);
        boolean honest = !FoldPlan.tooFewToLeaveOneOut(context.totalRows(), features) && Rule.HONEST_MEMBERS.isOn();
        return new TreePrior(
                warps,
                new Digits(bits, rotated(relevance, context)),
                relevance,
                shape,
                context.settings().calibrate() ? effort.tolerance : 0,
                honest ? MEMBER_SHARPNESS : 0,
                honest ? Math.min(shape.members(), effort.folds) : 1);
    }

    /** Small cells and many members cost most for each row, so a large table gets less of both. */
    private CellShape shape(int features, FitContext context) {
        Settings settings = context.settings();
        long rows = context.totalRows();
        long members = membersOption.isSetIn(settings)
                ? membersOption.in(settings)
                : Math.max(
                        rows > MOST_ROWS_OF_ALL_MEMBERS ? effort.membersOfLargeTable : effort.members,
                        Math.min(MOST_DEFAULT_MEMBERS, MEMBER_ROWS / rows));
        long cellRows = Math.min(
                Math.max(effort.leastCellRows, rows / TREE_CELLS), Math.min(CELL_ROWS, CELL_VALUES / features));
        CellShape shape = new CellShape(
                        (int) cellRows, effort.correlationDegree, (int) members, CELLS_ASKED.in(settings))
                .overriddenBy(settings);
        // A cell that borrows no rows knows little of its neighbours' queries.
        return shape.correlationDegree() > 1 || CELLS_ASKED.isSetIn(settings)
                ? shape
                : new CellShape(shape.maxRows(), 1, shape.members(), 1);
    }

    /** The features that matter most, if there are rows enough to combine two. */
    private int[] rotated(double[] relevance, FitContext context) {
        long count = Math.min(
                Math.min(relevance.length, MOST_ROTATED_FEATURES), context.totalRows() / ROWS_PER_ROTATED_FEATURE);
        return count < 2 || digitsOption.in(context.settings()).equals(FEATURES)
                ? new int[0]
                : Arrays.stream(Indices.ascending(
                                Arrays.stream(relevance).map(part -> -part).toArray()))
                        .limit(count)
                        .sorted()
                        .toArray();
    }

    @Override
    public ExpertPrior read(BinaryReader in) {
        return TreePrior.read(in, 3);
    }

    @Override
    public ExpertPrior readVersionTwo(BinaryReader in) {
        return TreePrior.read(in, 2);
    }

    @Override
    public ExpertPrior readVersionOne(BinaryReader in) {
        return TreePrior.read(in, 1);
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
