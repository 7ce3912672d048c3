package io.copse.partitioning.methods.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.linalg.Matrix;
import io.copse.partitioning.fusion.CorrelationMixture;
import io.copse.partitioning.fusion.Estimate;
import io.copse.partitioning.model.Predictions;
import io.copse.partitioning.model.Shard;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A shard of local experts. It is stored as its rows, in coordinates, and then one layer per family. */
public final class LocalShard implements Shard {
    private final LocalHead head;
    private final List<Layer> layers;

    LocalShard(LocalHead head, BinaryReader in) {
        this.head = head;
        layers = readLayers(head.designs(), in);
    }

    public static List<Layer> readLayers(List<FamilyPrior> designs, BinaryReader in) {
        Rows rows = Rows.read(in);
        List<Layer> layers = new ArrayList<>();
        for (FamilyPrior design : designs) {
            layers.add(new Layer(
                    design, SavedLayer.read(in, rows.count(), design.shape().members()), rows));
        }
        return layers;
    }

    static byte[] save(Rows rows, List<SavedLayer> layers) {
        BinaryWriter out = new BinaryWriter();
        rows.write(out);
        layers.forEach(layer -> layer.write(out));
        return out.toBytes();
    }

    /** Those of the first family. */
    @Override
    public int[] cells(Points queries) {
        return layers.get(0).cellsOf(head.coordinates().ofQueries(queries));
    }

    @Override
    public Predictions predict(Points queries) {
        Points coordinates = head.coordinates().ofQueries(queries);
        Predictions predictions = head.calibration()
                .apply(layers.stream()
                        .map(layer -> layer.opinionOf(coordinates))
                        .toList());
        head.novelty().widen(predictions, queries, head.coordinates());
        return predictions;
    }

    @Override
    public Optional<Matrix> correlation(Points queries) {
        Points coordinates = head.coordinates().ofQueries(queries);
        List<Estimate> opinions =
                layers.stream().map(layer -> layer.opinionOf(coordinates)).toList();
        CorrelationMixture patchwork = new CorrelationMixture(queries.count());
        for (int index = 0; index < layers.size(); index++) {
            int family = index;
            double[] weights = new double[queries.count()];
            Arrays.setAll(weights, query -> head.calibration().blend().weightsAt(opinions, query)[family]);
            layers.get(family).addCovariances(coordinates, weights, patchwork);
        }
        return patchwork.isEmpty() ? Optional.empty() : Optional.of(patchwork.correlation());
    }
}
