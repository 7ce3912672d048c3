package io.copse.partitioning.specialist.shared;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.LatentGaussians;
import java.util.List;
import java.util.Optional;

/** The fit of one series under a {@link KeyedHead}. Queries are encoded, and answers are as a {@link Shard} gives them. */
public interface SeriesExpert {
    LatentGaussians predict(Points queries);

    List<LatentGaussians> components(Points queries);

    default double[] floors(Points queries) {
        return new double[queries.count()];
    }

    /** Opens the experts of one shard, which may share what it has prepared. */
    interface ExpertReader {
        SeriesExpert read(BinaryReader in);

        /** For keys that training did not see. Without one, they get the mean and variance of all labels. */
        default Optional<SeriesExpert> forUnseenKeys() {
            return Optional.empty();
        }
    }
}
