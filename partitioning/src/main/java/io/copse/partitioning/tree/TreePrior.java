package io.copse.partitioning.tree;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.Expert;
import io.copse.kernels.gp.ReadyExpert;
import io.copse.kernels.gp.SideBySide;
import io.copse.kernels.gp.TrainedExpert;
import io.copse.kernels.tree.Digits;
import io.copse.kernels.tree.FlatTree;
import io.copse.kernels.tree.TreeExpert;
import io.copse.kernels.tree.TreeFit;
import io.copse.kernels.tree.Warp;
import io.copse.partitioning.local.CellShape;
import io.copse.partitioning.local.ExpertPrior;
import java.util.Arrays;

/**
 * What tree experts share: each feature's warp and number of bits. Every member of every cell draws its own grid, and learns its own rotation and bit order.
 * @param tolerance as in {@link TreeFit}
 * @param sharpness as in {@link ExpertPrior#sharpness}
 * @param folds each member leaves one of so many parts of the rows out of its learning, so that every row has members that are honest
 *     about it; with 1, all learn from every row. Only training needs to know.
 */
record TreePrior(
        Warp[] warps, Digits digits, double[] relevance, CellShape shape, double tolerance, double sharpness, int folds)
        implements ExpertPrior {
    static final int MOST_BITS_PER_FEATURE = 16;

    /** The trie, the sorter and the finished expert, without the keys. */
    private static final int BYTES_PER_ROW = 200;

    /** One group of members in so many also has the linear fit's slope. It makes a linear label easy, and blurs sharp borders. */
    private static final int GROUPS_PER_SLOPE = 4;

    static TreePrior read(BinaryReader in, int version) {
        int[] bits = in.readIndices(MOST_BITS_PER_FEATURE + 1);
        Warp[] warps = new Warp[bits.length];
        Arrays.setAll(warps, feature -> Warp.read(in));
        Digits digits = version < 3 ? Digits.ofFeatures(bits) : new Digits(bits, in.readIndices(bits.length));
        return new TreePrior(
                warps,
                digits,
                in.readDoubles(bits.length),
                CellShape.read(in),
                version < 2 ? 0 : in.readDouble(),
                version < 3 ? 0 : in.readDouble(),
                1);
    }

    static Points embed(Warp[] warps, Points points) {
        Points embedded = Points.zeros(points.count(), points.dimensions());
        for (int point = 0; point < points.count(); point++) {
            for (int feature = 0; feature < warps.length; feature++) {
                embedded.set(point, feature, warps[feature].apply(points.get(point, feature)));
            }
        }
        return embedded;
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeInts(digits.bits());
        for (Warp warp : warps) {
            warp.write(out);
        }
        out.writeInts(digits.rotated());
        out.writeDoubles(relevance);
        shape.write(out);
        out.writeDouble(tolerance);
        out.writeDouble(sharpness);
    }

    @Override
    public Points embed(Points points) {
        return embed(warps, points);
    }

    @Override
    public long bytesToFit(int rows) {
        return (long) rows * (BYTES_PER_ROW + 2 * Arrays.stream(digits.bits()).sum() / Byte.SIZE);
    }

    @Override
    public TrainedExpert fit(Rows rows, int examined, int member, long seed) {

        return TreeFit.of(
                rows,
                digits,
                member / folds % GROUPS_PER_SLOPE == 0,
                seed,
                row -> folds > 1 && rows.count() > 1 && row % folds != member % folds,
                tolerance);
    }

    @Override
    public Expert read(Rows rows, BinaryReader in) {
        return TreeExpert.read(rows, digits, in);
    }

    @Override
    public boolean answersOnlyAmongItsRows() {
        return true;
    }

    @Override
    public boolean savesPosterior() {
        return tolerance > 0;
    }

    @Override
    public ReadyExpert open(Rows rows, BinaryReader in) {
        return savesPosterior()
                ? SideBySide.open(rows, output -> FlatTree.read(rows.points(), digits, in))
                : ExpertPrior.super.open(rows, in);
    }
}
