package io.copse.partitioning.methods.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.Expert;
import io.copse.partitioning.fusion.CorrelationMixture;
import io.copse.partitioning.fusion.LatentEstimate;
import io.copse.partitioning.kdtree.Cells;
import io.copse.partitioning.model.SoftCache;
import java.util.List;
import java.util.stream.IntStream;

/** One family's experts in one shard, rebuilt cell by cell as queries reach them. */
final class Layer {
    private final FamilyPrior familyPrior;
    private final SavedLayer saved;
    private final SoftCache<List<Expert>> expertsOfCell;

    Layer(FamilyPrior familyPrior, SavedLayer saved, Rows shardRows) {
        this.familyPrior = familyPrior;
        this.saved = saved;
        expertsOfCell = new SoftCache<>(saved.cells().count(), cell -> rebuild(cell, shardRows));
    }

    LatentEstimate estimateAt(Points coordinates) {
        Points embedded = familyPrior.prior().embed(coordinates);
        return familyPrior.poll(saved.cells(), embedded, (cell, queries) -> ask(cell, embedded.select(queries)));
    }

    /** Adds each expert's covariance, weighted as its cell is fused and then by the family's weight for each query. */
    void addCovariances(Points coordinates, double[] familyWeights, CorrelationMixture mixture) {
        Points embedded = familyPrior.prior().embed(coordinates);
        Cells cells = saved.cells();
        double[] slotWeights =
                familyPrior.weightsOfSlots(cells, embedded, (cell, queries) -> ask(cell, embedded.select(queries)));
        int[][] slotsByCell = familyPrior.slotsByCell(cells, embedded);
        for (int cell = 0; cell < cells.count(); cell++) {
            int[] slots = slotsByCell[cell];
            int[] queries = familyPrior.queriesOf(slots, cells);
            double[] weights = Vectors.of(
                    slots.length,
                    i -> familyWeights[queries[i]]
                            * slotWeights[slots[i]]
                            / familyPrior.shape().members());
            for (Expert expert : slots.length == 0 ? List.<Expert>of() : expertsOfCell.get(cell)) {
                expert.covariance(embedded.select(queries))
                        .ifPresent(covariance -> mixture.add(queries, weights, covariance));
            }
        }
    }

    private List<LatentEstimate> ask(int cell, Points queries) {
        return expertsOfCell.get(cell).stream()
                .map(expert -> LatentEstimate.of(expert, expert.predict(queries)))
                .toList();
    }

    int[] cellsOf(Points coordinates) {
        Points embedded = familyPrior.prior().embed(coordinates);
        return IntStream.range(0, embedded.count())
                .map(query -> saved.cells().tree().leafOf(embedded, query))
                .toArray();
    }

    private List<Expert> rebuild(int cell, Rows shardRows) {
        Rows rows = shardRows.select(saved.rowsOfCell()[cell]);
        Rows embedded = rows.at(familyPrior.prior().embed(rows.points()));
        int members = familyPrior.shape().members();
        return IntStream.range(cell * members, (cell + 1) * members)
                .mapToObj(expert -> familyPrior.prior().read(embedded, new BinaryReader(saved.experts()[expert])))
                .toList();
    }
}
