package io.copse.partitioning.kdtree;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Cells that borrow their neighbours' nearest rows. This is the correlation of CPoE in a form that needs no solve across
 * experts: at degree C a cell borrows up to C - 1 times as many rows as a cell owns.
 */
public final class Overlap {
    /** Rows are borrowed from this many of the nearest cells for each degree of correlation. */
    private static final int LENDERS_PER_DEGREE = 8;

    /** Rows are ranked by distance from the cell's box; this much of their distance from its centre settles ties. */
    private static final double CENTRE_SHARE = 0.05;

    private final Points points;
    private final int ownedRows;
    private final Cells cells;

    /** The cells' own rows, then groups of rows that belong to no cell. */
    private final int[][] lenders;

    private final Points lenderCentres;

    /** By lender and axis, filled when first needed. */
    private final double[][][] lenderColumns;

    /** Only the first {@code ownedRows} points are cut into cells; the others can only be borrowed. */
    public Overlap(Points points, int ownedRows, int maxRows) {
        this.points = points;
        this.ownedRows = ownedRows;
        KdTree.Cut owned = KdTree.cut(points.select(Indices.range(ownedRows)), maxRows);
        int[] halo = IntStream.range(ownedRows, points.count()).toArray();
        Stream<int[]> haloGroups = Arrays.stream(
                        KdTree.cut(points.select(halo), maxRows).members())
                .filter(group -> group.length > 0)
                .map(group -> Indices.select(halo, group));
        cells = Cells.of(owned, points);
        lenders = Stream.concat(Arrays.stream(owned.members()), haloGroups).toArray(int[][]::new);
        lenderCentres = Cells.centresOf(lenders, points);
        lenderColumns = new double[lenders.length][0][];
    }

    public Cells cells() {
        return cells;
    }

    /** The rows that a cell owns, ascending. */
    public int[] own(int cell) {
        return lenders[cell];
    }

    /** The cell's own rows, then those it borrows at the given degree of correlation, the nearest first. */
    public int[] rowsOf(int cell, int degree) {
        int[] own = lenders[cell];
        if (degree == 1 || lenders.length == 1) {
            return own;
        }
        double[] lenderDistances =
                Vectors.of(lenders.length, lender -> Cells.squaredDistance(lenderCentres, lender, lenderCentres, cell));
        int[] near = Arrays.stream(Indices.ascending(lenderDistances))
                .filter(lender -> lender != cell)
                .limit((long) LENDERS_PER_DEGREE * degree)
                .toArray();
        // A cell that ties left small borrows as much as a typical one.
        long wanted = (degree - 1L) * Math.max(own.length, ownedRows / cells.count());
        int[] candidates = new int
                [Arrays.stream(near).map(lender -> lenders[lender].length).sum()];
        double[] distances = new double[candidates.length];
        Points box = points.select(own);
        double[] least = box.least();
        double[] greatest = box.greatest();
        for (int index = 0, at = 0; index < near.length; at += lenders[near[index++]].length) {
            int[] lent = lenders[near[index]];
            System.arraycopy(lent, 0, candidates, at, lent.length);
            System.arraycopy(distances(near[index], cell, least, greatest), 0, distances, at, lent.length);
        }
        int[] nearest = Indices.least(distances, (int) Math.min(wanted, candidates.length));
        int[] rows = Arrays.copyOf(own, own.length + nearest.length);
        System.arraycopy(Indices.select(candidates, nearest), 0, rows, own.length, nearest.length);

        return rows;
    }

    private double[] distances(int lender, int cell, double[] least, double[] greatest) {
        if (lenderColumns[lender].length < least.length) {
            Points lent = points.select(lenders[lender]);
            lenderColumns[lender] =
                    IntStream.range(0, least.length).mapToObj(lent::column).toArray(double[][]::new);
        }
        double[] distances = new double[lenders[lender].length];
        for (int axis = 0; axis < least.length; axis++) {
            addAlong(
                    lenderColumns[lender][axis],
                    (least[axis] + greatest[axis]) / 2,
                    (greatest[axis] - least[axis]) / 2,
                    lenderCentres.get(cell, axis),
                    distances);
        }
        return distances;
    }

    /** Free of branches, so that the compiler vectorises it. */
    private static void addAlong(double[] values, double middle, double reach, double centre, double[] sums) {
        for (int i = 0; i < sums.length; i++) {
            double beyond = Math.abs(values[i] - middle) - reach;
            double offset = values[i] - centre;
            sums[i] += 0.5 * beyond * (beyond + Math.abs(beyond)) + CENTRE_SHARE * offset * offset;
        }
    }
}
