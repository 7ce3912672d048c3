package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.SavedRows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.linalg.Matrix;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.fusion.CorrelationMixture;
import io.copse.partitioning.model.Neighbour;
import io.copse.partitioning.model.Shard;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A shard of local experts. It is stored as its rows, in coordinates, and then one layer per family. */
final class LocalShard implements Shard {
    private final LocalHead head;
    private final SavedRows rows;
    private final List<Layer> layers = new ArrayList<>();

    LocalShard(LocalHead head, BinaryReader in) {
        this.head = head;
        rows = SavedRows.read(in);
        for (FamilyPrior familyPrior : head.priors()) {
            layers.add(new Layer(
                    familyPrior,
                    SavedLayer.read(in, rows.count(), familyPrior.shape().members()),
                    rows));
        }
    }

    /** Those of the first family. */
    @Override
    public List<LatentEstimate> estimate(Points queries) {
        Points coordinates = head.coordinates().ofQueries(queries);
        return layers.stream().map(layer -> layer.estimateAt(coordinates)).toList();
    }

    @Override
    public Optional<Matrix> correlation(Points queries, Blend blend) {
        Points coordinates = head.coordinates().ofQueries(queries);
        List<LatentEstimate> estimates = estimate(queries);
        CorrelationMixture mixture = new CorrelationMixture(queries.count());
        for (int index = 0; index < layers.size(); index++) {
            int family = index;
            double[] weights = Vectors.of(queries.count(), query -> blend.weightsAt(estimates, query)[family]);
            // Blend.ofFirst leaves a trace of a family that has no weight, in case no other gives a covariance.
            if (mixture.isEmpty() || Arrays.stream(weights).anyMatch(weight -> weight > 2 * Math.ulp(1.0))) {
                layers.get(family).addCovariances(coordinates, weights, mixture);
            }
        }
        return mixture.isEmpty() ? Optional.empty() : Optional.of(mixture.correlation());
    }

    /** Among those that the first family's experts condition on in the query's cell. */
    @Override
    public List<Neighbour> neighbours(Points query, int count) {
        ExpertPrior prior = head.priors().get(0).prior();
        Points embedded = prior.embed(head.coordinates().ofQueries(query));
        Rows near = rows.select(layers.get(0).rowsAround(embedded));
        Points places = prior.embed(near.points());
        double[] distances = Vectors.of(
                near.count(),
                row -> Math.sqrt(IntStream.range(0, places.dimensions())
                        .mapToDouble(at -> Math.pow(places.get(row, at) - embedded.get(0, at), 2))
                        .sum()));
        return Arrays.stream(Indices.ascending(distances))
                .limit(count)
                .mapToObj(row -> new Neighbour(
                        head.coordinates().restore(near.points(), row), near.labels()[row], distances[row]))
                .toList();
    }
}
