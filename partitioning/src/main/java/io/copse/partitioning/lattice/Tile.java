package io.copse.partitioning.lattice;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.lattice.GridGp;
import io.copse.partitioning.model.HeldOut;
import io.copse.partitioning.table.Block;
import java.io.Serializable;
import java.util.Arrays;

/** One solved tile, in its saved form. */
record Tile(byte[] saved, Report report) implements Serializable {
    /** Of the labels' norm. What is left of the residual then moves a mean by far less than its error bar. */
    private static final double TOLERANCE = 1e-5;

    /** @param rows how many the tile owns */
    record Report(int rows, boolean converged, HeldOut heldOut) implements Serializable {}

    /** Several rows in one cell count as their weighted mean. About {@code trialShare} of the rows are assessed. */
    static Tile solve(LatticeHead head, int tile, Block block, double trialShare) {
        double[][] lines = head.linesOf(tile);
        Rows rows = block.rows();
        double[] weights = new double[lines[0].length * lines[1].length];
        double[] labels = new double[weights.length];
        int[] cellOf = new int[rows.count()];
        for (int row = 0; row < rows.count(); row++) {
            int cell = Arrays.binarySearch(lines[0], head.grid().coordinate(rows.points(), row, 0)) * lines[1].length
                    + Arrays.binarySearch(lines[1], head.grid().coordinate(rows.points(), row, 1));
            cellOf[row] = cell;
            weights[cell] += rows.weights()[row];
            labels[cell] += (rows.labels()[row] - labels[cell]) * rows.weights()[row] / weights[cell];
        }
        GridGp process = new GridGp(head.kernel(), lines, weights);
        GridGp.Solution solution = process.solve(labels, TOLERANCE);

        int[] owners = head.route(rows.points());
        int[] trials = Arrays.stream(block.lowestHashes(trialShare))
                .filter(row -> owners[row] == tile)
                .toArray();
        HeldOut heldOut = new HeldOut(
                Indices.select(rows.labels(), trials), new double[trials.length], new double[trials.length]);
        double noise = head.kernel().noiseVariance();
        for (int i = 0; i < trials.length; i++) {
            // A cell's error when it is left out is its coefficient times its variance when it is left out.
            int cell = cellOf[trials[i]];
            double latent =
                    process.localVariance(lines[0][cell / lines[1].length], lines[1][cell % lines[1].length], cell);
            heldOut.mean()[i] = labels[cell] - solution.coefficients()[cell] * (latent + noise / weights[cell]);
            heldOut.variance()[i] = latent + noise / rows.weights()[trials[i]];
        }
        int owned = (int) Arrays.stream(owners).filter(owner -> owner == tile).count();
        return new Tile(
                LatticeHead.save(tile, weights, solution.coefficients()),
                new Report(owned, solution.converged(), heldOut));
    }
}
