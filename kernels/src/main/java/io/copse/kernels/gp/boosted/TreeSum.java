package io.copse.kernels.gp.boosted;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A line through some columns, and a sum of trees. Immutable. */
public final class TreeSum implements Serializable {
    private static final long serialVersionUID = 1L;

    final boolean multiplicative;
    final double level;
    final int[] linear;
    final double[] slopes;
    final List<ShallowTree> trees;

    TreeSum(boolean multiplicative, double level, int[] linear, double[] slopes, List<ShallowTree> trees) {
        this.multiplicative = multiplicative;
        this.level = level;
        this.linear = linear;
        this.slopes = slopes;
        this.trees = List.copyOf(trees);
    }

    public static TreeSum read(BinaryReader in, int width) {
        boolean multiplicative = in.readBoolean();
        double level = in.readDouble();
        int[] linear = in.readIndices(width);
        double[] slopes = in.readDoubles(linear.length);
        return new TreeSum(
                multiplicative,
                level,
                linear,
                slopes,
                Stream.generate(() -> ShallowTree.read(in, width))
                        .limit(in.readCount(Double.BYTES))
                        .toList());
    }

    /** The weighted mean of sums that differ only in their leaves' values. */
    public static TreeSum average(List<TreeSum> sums, double[] weights) {
        TreeSum first = sums.get(0);
        double total = Arrays.stream(weights).sum();
        List<ShallowTree> trees = new ArrayList<>();
        for (ShallowTree shape : first.trees) {
            double[] values = new double[shape.values().length];
            for (int sum = 0; sum < sums.size(); sum++) {
                Vectors.addScaled(
                        values,
                        weights[sum] / total,
                        sums.get(sum).trees.get(trees.size()).values());
            }
            trees.add(new ShallowTree(shape.columns(), shape.borders(), values));
        }
        return first.with(trees);
    }

    public void write(BinaryWriter out) {
        out.writeBoolean(multiplicative);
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

    /** The mean label at points, given their {@link Bins#codes}. */
    public double[] predict(Points points, int[][] codes) {
        double[] sums = line(points);
        int[] leaves = new int[points.count()];
        for (ShallowTree tree : trees) {
            tree.findLeaves(codes, leaves);
            addValues(tree.values(), leaves, sums);
        }
        return multiplicative ? Vectors.of(sums.length, row -> Math.exp(sums[row])) : sums;
    }

    /** Without the trees that look at none of the columns, so that it is quick to see what changing those does. */
    public TreeSum using(boolean[] columns) {
        return new TreeSum(
                false,
                level,
                linear,
                slopes,
                trees.stream()
                        .filter(tree -> Arrays.stream(tree.columns()).anyMatch(column -> columns[column]))
                        .toList());
    }

    /** A prediction after its sum has changed. */
    public double moved(double prediction, double change) {
        return multiplicative ? prediction * Math.exp(change) : prediction + change;
    }

    TreeSum with(List<ShallowTree> others) {
        return new TreeSum(multiplicative, level, linear, slopes, others);
    }

    double[] line(Points points) {
        double[] sums = Vectors.filled(points.count(), level);
        for (int at = 0; at < linear.length; at++) {
            Vectors.addScaled(sums, slopes[at], points.column(linear[at]));
        }
        return sums;
    }

    static void addValues(double[] values, int[] leaves, double[] sums) {
        for (int row = 0; row < sums.length; row++) {
            sums[row] += values[leaves[row]];
        }
    }
}
