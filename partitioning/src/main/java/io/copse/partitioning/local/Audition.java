package io.copse.partitioning.local;

import io.copse.kernels.data.Indices;
import io.copse.kernels.expert.Pilot;
import io.copse.partitioning.table.Block;
import java.util.List;
import java.util.stream.IntStream;

/** Tries the families together on a few rows, so that one that adds nothing is not trained on all of them. */
final class Audition {
    private static final int ROWS = 2048;

    /** With fewer rows than this, training every family costs little more than trying them would. */
    private static final int LEAST_TABLE_ROWS = 4 * ROWS;

    /** A family stays if it earns this much of the blend. It is low, since a family's share can grow with the rows. */
    private static final double LEAST_WEIGHT = 0.03;

    private Audition() {}

    /**
     * The designs worth training, in their order; at least one.
     *
     * @param sample in coordinates and in random order
     */
    static List<Design> keepUseful(List<Design> designs, Block sample, Pilot pilot) {
        if (designs.size() == 1 || pilot.totalRows() < LEAST_TABLE_ROWS) {
            return designs;
        }
        Block few = sample.select(Indices.range(Math.min(ROWS, sample.count())));
        List<Sharding.Piece> pieces = List.of(new Sharding.Piece(few, few.select(new int[0])));
        Slice.Task task = new Slice.Task(
                designs,
                few.rows().dimensions(),
                pilot.threads(),
                1,
                pilot.settings().seed());
        List<Slice> slices = pilot.inParallel(pilot.threads(), slice -> task.fit(slice, pieces));
        double[] weights =
                Blend.fitWeights(TrainedShard.assemble(designs, slices).report().trials());
        return IntStream.range(0, weights.length)
                .filter(family -> weights[family] >= LEAST_WEIGHT)
                .mapToObj(designs::get)
                .toList();
    }
}
