package io.copse.partitioning.tree;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.Expert;
import io.copse.kernels.gp.ReadyExpert;
import io.copse.kernels.gp.SideBySide;
import io.copse.kernels.gp.TrainedExpert;
import io.copse.kernels.tree.FlatTree;
import io.copse.kernels.tree.TreeExpert;
import io.copse.kernels.tree.TreeFit;
import io.copse.kernels.tree.Warp;
import io.copse.partitioning.local.CellShape;
import io.copse.partitioning.local.ExpertPrior;
import java.util.Arrays;

/**
 * What tree experts share: each feature's warp and number of bits. Every member of every cell draws its own grid and
 * learns its own bit order.
 * @param tolerance as in {@link TreeFit}
 * @param halves whether members learn from alternate halves of the rows, so that every row has members that are honest
 *     about it. Only training needs to know.
 */
record TreePrior(Warp[] warps, int[] bits, double[] relevance, CellShape shape, double tolerance, boolean halves)
        implements ExpertPrior {
    static final int MOST_BITS_PER_FEATURE = 16;

    /** The trie, the sorter and the finished expert, without the keys. */
    private static final int BYTES_PER_ROW = 200;

    static TreePrior read(BinaryReader in, boolean isVersionOne) {
        int[] bits = in.readIndices(MOST_BITS_PER_FEATURE + 1);
        Warp[] warps = new Warp[bits.length];
        Arrays.setAll(warps, feature -> Warp.read(in));
        return new TreePrior(
                warps,
                bits,
                in.readDoubles(bits.length),
                CellShape.read(in),
                isVersionOne ? 0 : in.readDouble(),
                false);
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
        out.writeInts(bits);
        for (Warp warp : warps) {
            warp.write(out);
        }
        out.writeDoubles(relevance);
        shape.write(out);
        out.writeDouble(tolerance);
    }

    @Override
    public Points embed(Points points) {
        return embed(warps, points);
    }

    @Override
    public long bytesToFit(int rows) {
        return (long) rows * (BYTES_PER_ROW + 2 * Arrays.stream(bits).sum() / Byte.SIZE);
    }

    @Override
    public TrainedExpert fit(Rows rows, int examined, int member, long seed) {

        return TreeFit.of(rows, bits, seed, row -> halves && rows.count() > 1 && row % 2 == member % 2, tolerance);
    }

    @Override
    public Expert read(Rows rows, BinaryReader in) {
        return TreeExpert.read(rows, bits, in);
    }

    @Override
    public boolean savesPosterior() {
        return tolerance > 0;
    }

    @Override
    public ReadyExpert open(Rows rows, BinaryReader in) {
        return savesPosterior()
                ? SideBySide.open(rows, output -> FlatTree.read(rows.points(), bits, in))
                : ExpertPrior.super.open(rows, in);
    }
}
