package io.copse.partitioning.specialist.lattice;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.specialist.lattice.GridGp;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.table.Block;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** A solved part of the grid. */
final class Tile implements Shard {
    /** Of the labels' norm. What is left of the residual then moves a mean by far less than its error bar. */
    private static final double TOLERANCE = 1e-5;

    /** A variance is a small difference of large numbers, so its solve must be tight. */
    private static final double VARIANCE_TOLERANCE = 1e-8;

    /** HeldOut holes reach up to this many lines, and no farther than this share of the tile's shorter side. */
    private static final int WIDEST_HOLE = 32;

    private static final double HOLE_SHARE = 0.1;

    /**
     * @param rows how many the tile owns
     * @param leftOut some rows, each predicted without its cell
     * @param inHoles the same rows, each predicted without a square of cells around it
     */
    record TileReport(int rows, boolean converged, HeldOut leftOut, HeldOut inHoles) implements Serializable {}

    record SolvedTile(byte[] saved, TileReport report) implements Serializable {}

    private final LatticeHead head;
    private final double[][] lines;
    private final GridGp process;
    private final double[] coefficients;
    private final double[] field;

    /** Of the observed cells. They follow from the coefficients, and so are not saved. */
    private final double[] labels;

    private Tile(LatticeHead head, double[][] lines, GridGp process, double[] coefficients) {
        this.head = head;
        this.lines = lines;
        this.process = process;
        this.coefficients = coefficients;
        field = process.field(coefficients);
        labels = Vectors.of(field.length, cell -> field[cell] + process.noise(cell) * coefficients[cell]);
    }

    /** Several rows in one cell count as their weighted mean. About {@code trialShare} of the rows are assessed. */
    static SolvedTile solve(LatticeHead head, int index, Block block, double trialShare) {
        double[][] lines = head.linesOf(index);
        Rows rows = block.rows().at(head.grid().place(block.rows().points()));
        double[] weights = new double[lines[0].length * lines[1].length];
        double[] labels = new double[weights.length];
        for (int row = 0; row < rows.count(); row++) {
            int cell = cellOf(lines, rows.points(), row);
            weights[cell] += rows.weights()[row];
            labels[cell] += (rows.labels()[row] - labels[cell]) * rows.weights()[row] / weights[cell];
        }
        GridGp process = new GridGp(head.kernel(), lines, weights);
        GridGp.GridSolution solution = process.solve(labels, TOLERANCE);
        BinaryWriter out = new BinaryWriter();
        out.writeInt(index);
        out.writeDoubles(weights);
        out.writeDoubles(solution.coefficients());

        int[] owners = head.route(block.rows().points());
        int owned = (int) Arrays.stream(owners).filter(owner -> owner == index).count();
        Rows trials = rows.select(Arrays.stream(block.lowestHashes(trialShare))
                .filter(row -> owners[row] == index)
                .toArray());
        Tile tile = new Tile(head, lines, process, solution.coefficients());
        return new SolvedTile(
                out.toBytes(),
                new TileReport(owned, solution.converged(), tile.leaveOut(trials), tile.cutHoles(trials)));
    }

    static Tile read(BinaryReader in, LatticeHead head) {
        int index = in.readInt();
        in.require(index >= 0 && index < head.shardCount(), "a tile outside the grid");
        double[][] lines = head.linesOf(index);
        int cells = lines[0].length * lines[1].length;
        return new Tile(head, lines, new GridGp(head.kernel(), lines, in.readDoubles(cells)), in.readDoubles(cells));
    }

    @Override
    public List<LatentEstimate> estimate(Points queries) {
        Points places = head.grid().place(queries);
        LatentEstimate estimate = nearby(places, query -> GridGp.NO_HOLE);
        for (int query = 0; query < places.count(); query++) {
            double x = places.get(query, 0);
            double y = places.get(query, 1);
            estimate.mean()[query] = process.mean(x, y, coefficients, field);
            if (head.exactVariance()) {
                estimate.variance()[query] = process.exactVariance(x, y, VARIANCE_TOLERANCE);
            }
        }
        return List.of(estimate);
    }

    /** A cell's error when it is left out is its coefficient times its variance when it is left out. */
    private HeldOut leaveOut(Rows trials) {
        LatentEstimate estimate = nearby(trials.points(), row -> 0);
        for (int row = 0; row < trials.count(); row++) {
            int cell = cellOf(lines, trials.points(), row);
            estimate.mean()[row] = labels[cell] - coefficients[cell] * (estimate.variance()[row] + process.noise(cell));
        }
        return HeldOut.of(trials, estimate);
    }

    /** Leaving out single cells says nothing about gaps, so these holes are spread evenly in the log of their size. */
    private HeldOut cutHoles(Rows trials) {
        double widest = Math.min(WIDEST_HOLE, HOLE_SHARE * Math.min(lines[0].length, lines[1].length));
        return HeldOut.of(trials, nearby(trials.points(), row ->
                (int) Math.pow(1 + widest, (row + 0.5) / trials.count())));
    }

    /** Calibration takes the roughness of the surroundings for a disagreement. */
    private LatentEstimate nearby(Points places, IntUnaryOperator holeOf) {
        LatentEstimate estimate =
                LatentEstimate.of(Posterior.zeros(places.count()), head.kernel().noiseVariance(), 0);
        Arrays.fill(estimate.priorVariance(), head.kernel().variance());
        for (int query = 0; query < places.count(); query++) {
            GridGp.Nearby nearby =
                    process.nearby(places.get(query, 0), places.get(query, 1), labels, holeOf.applyAsInt(query));
            estimate.mean()[query] = nearby.mean();
            estimate.variance()[query] = nearby.variance();
            estimate.spread()[query] = nearby.roughness() * estimate.totalVariance(query);
        }
        return estimate;
    }

    private static int cellOf(double[][] lines, Points places, int row) {
        return Arrays.binarySearch(lines[0], places.get(row, 0)) * lines[1].length
                + Arrays.binarySearch(lines[1], places.get(row, 1));
    }
}
