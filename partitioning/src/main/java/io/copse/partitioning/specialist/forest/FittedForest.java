package io.copse.partitioning.specialist.forest;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Units;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.specialist.forest.ForestMixture;
import io.copse.kernels.specialist.shared.acquisition.Surrogate;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.specialist.shared.SingleGp;
import io.copse.partitioning.specialist.suggest.SurrogateShard;
import io.copse.partitioning.table.LabelScale;
import java.util.Arrays;
import java.util.List;

/** The sampled forests, asked about encoded queries. */
record FittedForest(Coordinates coordinates, LevelColumns levels, ForestMixture mixture)
        implements SingleGp, SurrogateShard, Surrogate {
    static FittedForest read(BinaryReader in, Coordinates coordinates) {
        LevelColumns levels = LevelColumns.read(in, coordinates);
        return new FittedForest(
                coordinates, levels, ForestMixture.read(in, coordinates.dimensions() + levels.features().length));
    }

    @Override
    public void write(BinaryWriter out) {
        levels.write(out);
        mixture.write(out);
    }

    @Override
    public Posterior predict(Points encoded) {
        return mixture.predict(place(encoded));
    }

    @Override
    public double noiseVariance() {
        return mixture.noiseVariance();
    }

    @Override
    public List<LatentEstimate> estimate(Points queries) {
        return List.of(LatentEstimate.of(predict(queries), noiseVariance(), 0));
    }

    @Override
    public Surrogate surrogate() {
        return this;
    }

    @Override
    public List<Posterior> at(Points encoded) {
        return mixture.at(place(encoded));
    }

    @Override
    public Surrogate awaiting(Points encoded) {
        return new FittedForest(coordinates, levels, mixture.awaiting(place(encoded)));
    }

    /** A number's first coordinate is linear in it, so one known value maps the thresholds back. */
    @Override
    public double[] steps(int feature) {
        Units units = coordinates.units(new LabelScale(0, 1));
        int column = Indices.group(units.featureOf(), coordinates.features())[feature][0];
        double least = coordinates.range(feature)[0];
        Points known = Points.zeros(1, coordinates.features());
        Arrays.fill(known.values(), Double.NaN);
        known.set(0, feature, least);
        double placed = coordinates.ofQueries(known).get(0, column);
        return Arrays.stream(mixture.steps(column))
                .map(threshold -> least + (threshold - placed) * units.sizes()[column])
                .toArray();
    }

    private Points place(Points encoded) {
        return levels.append(coordinates.ofQueries(encoded), encoded);
    }
}
