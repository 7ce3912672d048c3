package io.copse.kernels.boosting;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A line through some columns, and a sum of trees. Immutable. */
public final class TreeSum implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Fewer rows go through the trees one by one, which gives the same sums. */
    private static final int LEAST_BATCH_ROWS = 8;

    final Objective objective;
    final double level;
    final int[] linear;
    final double[] slopes;
    final List<ObliviousTree> trees;
    private transient volatile @Nullable PackedTrees packed;

    TreeSum(Objective objective, double level, int[] linear, double[] slopes, List<ObliviousTree> trees) {
        this.objective = objective;
        this.level = level;
        this.linear = linear;
        this.slopes = slopes;
        this.trees = List.copyOf(trees);
    }

    public static TreeSum read(BinaryReader in, int width) {
        Objective objective = Objective.read(in);
        double level = in.readDouble();
        int[] linear = in.readIndices(width);
        double[] slopes = in.readDoubles(linear.length);
        return new TreeSum(
                objective,
                level,
                linear,
                slopes,
                Stream.generate(() -> ObliviousTree.read(in, width))
                        .limit(in.readCount(Double.BYTES))
                        .toList());
    }

    public void write(BinaryWriter out) {
        objective.write(out);
        out.writeDouble(level);
        out.writeInts(linear);
        out.writeDoubles(slopes);
        out.writeInt(trees.size());
        trees.forEach(tree -> tree.write(out));
    }

    public int stages() {
        return trees.size();
    }

    public TreeSum first(int stages) {
        return with(trees.subList(0, Math.min(stages, trees.size())));
    }

    /** Trees that turn an earlier sum's scores into this one's, which has the same trees in the same places, or others. */
    public TreeSum changeFrom(TreeSum earlier) {
        List<ObliviousTree> change = new ArrayList<>();
        for (int stage = 0; stage < trees.size(); stage++) {
            ObliviousTree old = stage < earlier.stages() ? earlier.trees.get(stage) : null;
            if (!trees.get(stage).equals(old)) {
                change.add(trees.get(stage));
                if (old != null) {
                    change.add(old.with(Vectors.of(old.values().length, leaf -> -old.values()[leaf])));
                }
            }
        }
        return with(change);
    }

    /** With the other's trees after its own. */
    public TreeSum plus(TreeSum other) {
        return with(Stream.concat(trees.stream(), other.trees.stream()).toList());
    }

    /** The mean label at points, given their bins. */
    public double[] predict(Points points, BinnedRows binned) {
        double[] sums = line(points);
        addTrees(sums, binned);
        Arrays.setAll(sums, row -> objective.mean(sums[row]));
        return sums;
    }

    /** Adds each row's leaves to its score. */
    void addTrees(double[] sums, BinnedRows binned) {
        int together = trees.size() / 4 * 4;
        if (sums.length >= LEAST_BATCH_ROWS && together > 0) {
            Leaves[] leaves = Stream.generate(() -> new Leaves(binned)).limit(4).toArray(Leaves[]::new);
            for (int first = 0; first < together; first += 4) {
                addFour(first, leaves, sums);
            }
        } else if (together > 0) {
            Arrays.setAll(sums, row -> packed(binned).addByFours(sums[row], together, binned.ofRow(row)));
        }
        for (ObliviousTree tree : trees.subList(together, trees.size())) {
            Arrays.setAll(sums, row -> sums[row] + tree.valueAt(binned, row));
        }
    }

    /** Four trees a pass quarter the stores. A table's length is a power of two, and masking by it spares a bounds check. */
    private void addFour(int from, Leaves[] leaves, double[] sums) {
        float[] a = trees.get(from).values();
        float[] b = trees.get(from + 1).values();
        float[] c = trees.get(from + 2).values();
        float[] d = trees.get(from + 3).values();
        byte[] inA = leaves[0].in(trees.get(from));
        byte[] inB = leaves[1].in(trees.get(from + 1));
        byte[] inC = leaves[2].in(trees.get(from + 2));
        byte[] inD = leaves[3].in(trees.get(from + 3));
        for (int row = 0; row < sums.length; row++) {
            sums[row] += (a[inA[row] & (a.length - 1)] + b[inB[row] & (b.length - 1)])
                    + (c[inC[row] & (c.length - 1)] + d[inD[row] & (d.length - 1)]);
        }
    }

    /** Without the trees that look at none of the columns, so that it is quick to see what changing those does. */
    public TreeSum using(boolean[] columns) {
        return new TreeSum(
                Objective.SQUARED_ERROR,
                level,
                linear,
                slopes,
                trees.stream()
                        .filter(tree -> Arrays.stream(tree.columns()).anyMatch(column -> columns[column]))
                        .toList());
    }

    /** A prediction after its sum has changed. */
    public double moved(double prediction, double change) {
        return objective.mean(objective.link(prediction) + change);
    }

    private PackedTrees packed(BinnedRows binned) {
        PackedTrees known = packed;
        if (known == null) {
            known = new PackedTrees(trees, binned.bytes().length);
            packed = known;
        }
        return known;
    }

    TreeSum with(List<ObliviousTree> others) {
        return new TreeSum(objective, level, linear, slopes, others);
    }

    double[] line(Points points) {
        double[] sums = Vectors.filled(points.count(), level);
        for (int at = 0; at < linear.length; at++) {
            Vectors.addScaled(sums, slopes[at], points.column(linear[at]));
        }
        return sums;
    }
}
