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

/** A line through some columns, and a sum of trees. Several outputs share the splits, and their scores follow one another. Immutable. */
public final class TreeSum implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Fewer rows go through the trees one by one, which gives the same sums. */
    private static final int LEAST_BATCH_ROWS = 8;

    /** Fewer rows do not repay copying each output's leaves to a table of doubles. */
    private static final int LEAST_ROWS_TO_WIDEN = 64;

    final Objective objective;
    /** One for each output. */
    final double[] levels;

    final int[] linear;

    /** For one output after another. */
    final double[] slopes;

    final List<ObliviousTree> trees;
    private transient volatile @Nullable PackedTrees packed;

    TreeSum(Objective objective, double[] levels, int[] linear, double[] slopes, List<ObliviousTree> trees) {
        this.objective = objective;
        this.levels = levels;
        this.linear = linear;
        this.slopes = slopes;
        this.trees = List.copyOf(trees);
    }

    public static TreeSum read(BinaryReader in, int width) {
        Objective objective = Objective.read(in);
        double[] levels = objective == Objective.SOFTMAX ? in.readDoubles() : new double[] {in.readDouble()};
        in.require(levels.length > 0, "trees without classes");
        int[] linear = in.readIndices(width);
        double[] slopes = in.readDoubles(levels.length * linear.length);
        return new TreeSum(
                objective,
                levels,
                linear,
                slopes,
                Stream.generate(() -> ObliviousTree.read(in, width, levels.length))
                        .limit(in.readCount(Double.BYTES))
                        .toList());
    }

    public void write(BinaryWriter out) {
        objective.write(out);
        if (objective == Objective.SOFTMAX) {
            out.writeDoubles(levels);
        } else {
            out.writeDouble(levels[0]);
        }
        out.writeInts(linear);
        out.writeDoubles(slopes);
        out.writeInt(trees.size());
        trees.forEach(tree -> tree.write(out));
    }

    public int outputs() {
        return levels.length;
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
        return means(scores(points, binned));
    }

    public double[] scores(Points points, BinnedRows binned) {
        double[] sums = line(points);
        addTrees(sums, binned);
        return sums;
    }

    public double[] means(double[] scores) {
        return objective.means(scores, outputs());
    }

    /** Adds each row's leaves to its score. */
    void addTrees(double[] sums, BinnedRows binned) {
        if (outputs() > 1) {
            addToEachOutput(sums, binned);
            return;
        }
        int together = trees.size() / 4 * 4;
        if (sums.length >= LEAST_BATCH_ROWS && together > 0) {
            Leaves[] leaves = fourWorkspaces(binned);
            for (int first = 0; first < together; first += 4) {
                addFour(first, leaves, sums);
            }
        } else if (together > 0) {
            Arrays.setAll(sums, row -> packed(binned).addByFours(sums[row], together, binned.ofRow(row)));
        }
        for (ObliviousTree tree : trees.subList(together, trees.size())) {
            Arrays.setAll(sums, row -> sums[row] + tree.values()[tree.leafAt(binned, row)]);
        }
    }

    /** Each leaf is found once for all outputs. The trees are added in their order, however many rows there are. */
    private void addToEachOutput(double[] sums, BinnedRows binned) {
        int rows = binned.rows();
        double[][] added = new double[outputs()][rows];
        Leaves[] leaves = fourWorkspaces(binned);
        int together = rows < LEAST_ROWS_TO_WIDEN ? 0 : trees.size() / 4 * 4;
        double[][] tables = new double[4][together == 0 ? 0 : 1 << ObliviousTree.MOST_DEPTH];
        for (int first = 0; first < together; first += 4) {
            for (int at = 0; at < 4; at++) {
                leaves[at].in(trees.get(first + at));
            }
            for (int output = 0; output < added.length; output++) {
                for (int at = 0; at < 4; at++) {
                    trees.get(first + at).copyValues(output, tables[at]);
                }
                addFourInTurn(tables, leaves, added[output]);
            }
        }
        for (ObliviousTree tree : trees.subList(together, trees.size())) {
            byte[] leafOf = leaves[0].in(tree);
            for (int output = 0; output < added.length; output++) {
                int first = output * tree.leaves();
                for (int row = 0; row < rows; row++) {
                    added[output][row] += tree.values()[first + Byte.toUnsignedInt(leafOf[row])];
                }
            }
        }
        for (int output = 0; output < added.length; output++) {
            for (int row = 0; row < rows; row++) {
                sums[output * rows + row] += added[output][row];
            }
        }
    }

    private static Leaves[] fourWorkspaces(BinnedRows binned) {
        return Stream.generate(() -> new Leaves(binned)).limit(4).toArray(Leaves[]::new);
    }

    private static void addFourInTurn(double[][] tables, Leaves[] leaves, double[] sums) {
        double[] a = tables[0];
        double[] b = tables[1];
        double[] c = tables[2];
        double[] d = tables[3];
        byte[] inA = leaves[0].ofRow;
        byte[] inB = leaves[1].ofRow;
        byte[] inC = leaves[2].ofRow;
        byte[] inD = leaves[3].ofRow;
        for (int row = 0; row < sums.length; row++) {
            sums[row] = sums[row]
                    + a[inA[row] & (a.length - 1)]
                    + b[inB[row] & (b.length - 1)]
                    + c[inC[row] & (c.length - 1)]
                    + d[inD[row] & (d.length - 1)];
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
        return with(trees.stream().filter(tree -> tree.uses(columns)).toList());
    }

    /** The line, and the trees that look at none of the columns. */
    public TreeSum without(boolean[] columns) {
        return with(trees.stream().filter(tree -> !tree.uses(columns)).toList());
    }

    /** The other trees alone, as a weighted sum over the values that some rows have in those columns. It costs no more to ask than they do. */
    public TreeSum averaged(boolean[] columns, BinnedRows others, double[] weights) {
        return new TreeSum(
                objective,
                new double[outputs()],
                new int[0],
                new double[0],
                using(columns).trees.stream()
                        .map(tree -> tree.averaged(columns, others, weights))
                        .toList());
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
        return new TreeSum(objective, levels, linear, slopes, others);
    }

    double[] line(Points points) {
        int rows = points.count();
        double[] sums = Vectors.of(outputs() * rows, at -> levels[at / rows]);
        for (int term = 0; term < slopes.length; term++) {
            int first = term / linear.length * rows;
            for (int row = 0; row < rows; row++) {
                sums[first + row] += slopes[term] * points.get(row, linear[term % linear.length]);
            }
        }
        return sums;
    }
}
