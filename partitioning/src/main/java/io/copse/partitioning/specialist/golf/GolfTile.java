package io.copse.partitioning.specialist.golf;

import io.copse.kernels.data.GridLines;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Rows;
import io.copse.kernels.specialist.golf.FilledGrid;
import io.copse.kernels.specialist.golf.GappyGrid;
import io.copse.kernels.specialist.golf.GolfChain;
import io.copse.kernels.specialist.golf.GolfDraws;
import io.copse.kernels.specialist.golf.GolfPlan;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.specialist.shared.Grid;
import io.copse.partitioning.table.Block;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/**
 * A tile's rows in their cells. Several rows in one cell count as their weighted mean.
 *
 * @param rows in the order of their hashes
 * @param cellOf each row's cell
 * @param weight that of a fully observed cell
 * @param owned how many of the rows are not in the margin
 */
record GolfTile(
        Grid grid, GolfCovariates covariates, Rows rows, int[] cellOf, GappyGrid data, double weight, int owned) {
    /** Heavier cells count as this one. Trust is relative to it, and a chain is slow where trust is low. */
    private static final double FULL_WEIGHT_PERCENTILE = 90;

    /** About this share of the values is hidden in a trial. */
    private static final double HIDDEN_SHARE = 0.15;

    /** Hidden at random besides, so that a grid without gaps can be scored too. */
    private static final double SCATTERED_SHARE = 0.01;

    /** Borrowed gaps are kept or dropped by blocks, so many along each axis. */
    private static final int BLOCKS = 5;

    private static final int MOST_SCORED_ROWS = 4000;

    static GolfTile of(GolfHead head, int[] covariates, int index, Block block) {
        double[][] lines = head.linesOf(index);
        Rows rows = block.rows().at(head.grid().place(block.rows().points()));
        int[] cellOf = new int[rows.count()];
        double[] weights = new double[GappyGrid.stride(lines, lines.length)];
        double[] values = new double[weights.length];
        for (int row = 0; row < rows.count(); row++) {
            int cell = 0;
            for (int axis = lines.length - 1; axis >= 0; axis--) {
                cell = cell * lines[axis].length
                        + GridLines.near(lines[axis], rows.points().get(row, axis));
            }
            cellOf[row] = cell;
            weights[cell] += rows.weights()[row];
            values[cell] += (rows.labels()[row] - values[cell]) * rows.weights()[row] / weights[cell];
        }
        double full = rows.count() == 0
                ? 1
                : new Percentile()
                        .evaluate(Arrays.stream(weights).filter(own -> own > 0).toArray(), FULL_WEIGHT_PERCENTILE);
        double[] trust =
                Arrays.stream(weights).map(own -> Math.min(1, own / full)).toArray();
        int owned = (int) Arrays.stream(head.route(block.rows().points()))
                .filter(owner -> owner == index)
                .count();
        return new GolfTile(
                head.grid(),
                GolfCovariates.of(covariates, block.rows().points()),
                block.rows(),
                cellOf,
                new GappyGrid(lines, values, trust),
                full,
                owned);
    }

    /** Each covariate's weighted mean in each cell. What stands in a gap changes how fast a chain mixes, and not where it ends. */
    List<double[]> columns() {
        return IntStream.range(0, covariates.features().length)
                .mapToObj(term -> {
                    double[] means = new double[data.trust().length];
                    double[] totals = new double[means.length];
                    for (int row = 0; row < rows.count(); row++) {
                        int cell = cellOf[row];
                        totals[cell] += rows.weights()[row];
                        means[cell] += (covariates.standardised(rows.points(), row, term) - means[cell])
                                * rows.weights()[row]
                                / totals[cell];
                    }
                    return new GappyGrid(data.lines(), means, data.trust()).completed();
                })
                .toList();
    }

    /** Hides some cells from a short chain, and predicts their rows. The same seed hides the same cells. */
    HeldOut trial(GolfPlan plan, long seed) {
        boolean[] hidden = borrowGaps(new SplittableRandom(seed));
        Rows scored = rows.select(IntStream.range(0, rows.count())
                .filter(row -> hidden[cellOf[row]])
                .limit(MOST_SCORED_ROWS)
                .toArray());
        if (Arrays.stream(cellOf).allMatch(cell -> hidden[cell])) {
            return HeldOut.of(scored, FilledGrid.unknown(scored.count()));
        }
        GolfDraws draws = GolfChain.run(
                data.without(hidden), columns(), plan.forTrial(hidden.length), Hashes.combine(seed, plan.order()));
        return HeldOut.of(
                scored,
                covariates
                        .fitted(draws)
                        .addTo(
                                FilledGrid.of(data.lines(), draws, weight).estimate(grid.place(scored.points())),
                                scored.points()));
    }

    /** The grid's own gaps, moved elsewhere: single cells would say nothing of how well wide gaps are filled. */
    private boolean[] borrowGaps(SplittableRandom random) {
        double[][] lines = data.lines();
        boolean[] hidden = new boolean[data.trust().length];
        int[] gaps = data.gaps();
        double gapShare = (double) gaps.length / hidden.length;
        int[] shifts = Arrays.stream(lines)
                .mapToInt(along -> (int) (along.length * random.nextDouble(0.25, 0.75)))
                .toArray();
        long blockSeed = random.nextLong();
        for (int gap : gaps) {
            int cell = data.shifted(gap, shifts);
            long block = blockSeed;
            for (int axis = 0, rest = cell; axis < lines.length; rest /= lines[axis++].length) {
                block = Hashes.combine(block, (long) BLOCKS * (rest % lines[axis].length) / lines[axis].length);
            }
            hidden[cell] = Hashes.uniform(block) * gapShare < HIDDEN_SHARE;
        }
        double scattered = Math.max(SCATTERED_SHARE, HIDDEN_SHARE / 2 - gapShare);
        for (int cell = 0; cell < hidden.length; cell++) {
            hidden[cell] |= random.nextDouble() < scattered;
        }
        hidden[cellOf[random.nextInt(cellOf.length)]] = true;
        return hidden;
    }
}
