package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.SavedRows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.ExactExpert;
import io.copse.kernels.gp.Expert;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.gp.ReadyExpert;
import io.copse.partitioning.fusion.CorrelationMixture;
import io.copse.partitioning.kdtree.Box;
import io.copse.partitioning.kdtree.Cells;
import io.copse.partitioning.model.SoftCache;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** One family's experts in one shard, opened cell by cell as queries reach them. */
final class Layer {
    private final FamilyPrior familyPrior;
    private final SavedLayer saved;
    private final SoftCache<List<ReadyExpert>> readyOfCell;

    private final SoftCache<Box> reachOfCell;

    /** Only joint samples need these. */
    private final SoftCache<List<Expert>> exactOfCell;

    Layer(FamilyPrior familyPrior, SavedLayer saved, SavedRows shardRows) {
        this.familyPrior = familyPrior;
        this.saved = saved;
        readyOfCell = new SoftCache<>(saved.cells().count(), cell -> read(cell, shardRows, familyPrior.prior()::open));
        reachOfCell = new SoftCache<>(
                saved.cells().count(),
                cell -> familyPrior.reach(() -> familyPrior
                        .prior()
                        .embed(shardRows
                                .select(saved.rowsOfCell().get(cell).get())
                                .points())));
        exactOfCell = new SoftCache<>(
                saved.cells().count(),
                cell -> readyOfCell.get(cell).get(0) instanceof ExactExpert
                        ? readyOfCell.get(cell).stream()
                                .map(ready -> ((ExactExpert) ready).expert())
                                .toList()
                        : read(cell, shardRows, familyPrior.prior()::read));
    }

    LatentEstimate estimateAt(Points coordinates) {
        Points embedded = familyPrior.prior().embed(coordinates);
        return familyPrior.poll(
                saved.cells(), embedded, reachOfCell::get, (cell, queries) -> ask(cell, embedded.select(queries)));
    }

    /** Adds each expert's covariance, weighted as its cell is fused and then by the family's weight for each query. */
    void addCovariances(Points coordinates, double[] familyWeights, CorrelationMixture mixture) {
        Points embedded = familyPrior.prior().embed(coordinates);
        Cells cells = saved.cells();
        FamilyPrior joint = familyPrior.forJointSamples();
        double[] slotWeights = joint.weightsOfSlots(
                cells, embedded, reachOfCell::get, (cell, queries) -> ask(cell, embedded.select(queries)));
        int[][] slotsByCell = joint.slotsByCell(cells, embedded);
        for (int cell = 0; cell < cells.count(); cell++) {
            int[] slots = slotsByCell[cell];
            int[] queries = joint.queriesOf(slots, cells);
            double[] weights = Vectors.of(
                    slots.length,
                    i -> familyWeights[queries[i]]
                            * slotWeights[slots[i]]
                            / familyPrior.shape().members());
            for (Expert expert : slots.length == 0 ? List.<Expert>of() : exactOfCell.get(cell)) {
                expert.covariance(embedded.select(queries))
                        .ifPresent(covariance -> mixture.add(queries, weights, covariance));
            }
        }
    }

    /** The shard's rows that the cell of one embedded query conditions on. */
    int[] rowsAround(Points embedded) {
        return saved.rowsOfCell().get(saved.cells().nearest(embedded, 1)[0]).get();
    }

    private List<LatentEstimate> ask(int cell, Points queries) {
        return readyOfCell.get(cell).stream()
                .map(expert -> expert.estimate(queries))
                .toList();
    }

    private <T> List<T> read(int cell, SavedRows shardRows, BiFunction<Rows, BinaryReader, T> reader) {
        Rows rows = familyPrior
                .classes()
                .standardised(shardRows.select(saved.rowsOfCell().get(cell).get()));
        Rows embedded = rows.at(familyPrior.prior().embed(rows.points()));
        int members = familyPrior.shape().members();
        return IntStream.range(cell * members, (cell + 1) * members)
                .mapToObj(expert ->
                        reader.apply(embedded, saved.experts().get(expert).get()))
                .toList();
    }
}
