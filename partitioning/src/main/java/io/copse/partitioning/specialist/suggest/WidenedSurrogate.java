package io.copse.partitioning.specialist.suggest;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.shared.acquisition.Surrogate;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.encode.Coordinates;
import java.util.List;

/** A belief that is widened beyond the training range as predictions are. Nothing else would draw a search by trees there. */
record WidenedSurrogate(Surrogate own, Novelty novelty, Coordinates coordinates) implements Surrogate {
    @Override
    public List<Posterior> at(Points points) {
        LatentGaussians added = LatentGaussians.zeros(points.count());
        novelty.widen(added, points, coordinates);
        return own.at(points).stream()
                .map(model -> new Posterior(
                        model.mean(), Vectors.plus(model.variance(), 1, added.variance()), model.priorVariance()))
                .toList();
    }

    @Override
    public Surrogate awaiting(Points point) {
        return new WidenedSurrogate(own.awaiting(point), novelty, coordinates);
    }

    @Override
    public double[] steps(int feature) {
        return own.steps(feature);
    }
}
