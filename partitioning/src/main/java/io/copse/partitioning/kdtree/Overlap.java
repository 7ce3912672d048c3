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
    }

    public Cells cells() {
        return cells;
    }

    /** The rows that a cell owns, ascending. */
    public int[] own(int cell) {
        return lenders[cell];
    }

    /** The cell's own rows, then those it borrows at the given degree of correlation. */
    public int[] rowsOf(int cell, int degree) {
        int[] own = lenders[cell];
        if (degree == 1 || lenders.length == 1) {
            return own;
        }
        double[] lenderDistances =
                Vectors.of(lenders.length, lender -> Cells.squaredDistance(lenderCentres, lender, lenderCentres, cell));
        int[] candidates = Arrays.stream(Indices.ascending(lenderDistances))
                .filter(lender -> lender != cell)
                .limit((long) LENDERS_PER_DEGREE * degree)
                .flatMap(lender -> Arrays.stream(lenders[lender]))
                .toArray();
        // A cell that ties left small borrows as much as a typical one.
        long wanted = (degree - 1L) * Math.max(own.length, ownedRows / cells.count());
        int[] nearest = Arrays.copyOf(
                Indices.ascending(distances(candidates, cell)), (int) Math.min(wanted, candidates.length));
        int[] rows = Arrays.copyOf(own, own.length + nearest.length);
        System.arraycopy(Indices.select(candidates, nearest), 0, rows, own.length, nearest.length);
        Arrays.sort(rows, own.length, rows.length);
        return rows;
    }

    private double[] distances(int[] candidates, int cell) {
        Points own = points.select(lenders[cell]);
        double[] least = own.least();
        double[] greatest = own.greatest();
        double[] distances = new double[candidates.length];
        for (int i = 0; i < candidates.length; i++) {
            double sum = 0;
            for (int dimension = 0; dimension < least.length; dimension++) {
                double value = points.get(candidates[i], dimension);
                double below = least[dimension] - value;
                double above = value - greatest[dimension];
                double outside = (below + Math.abs(below) + above + Math.abs(above)) / 2;
                double offset = value - lenderCentres.get(cell, dimension);
                sum += outside * outside + CENTRE_SHARE * offset * offset;
            }
            distances[i] = sum;
        }
        return distances;
    }
}
