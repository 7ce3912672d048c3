package io.copse.partitioning.specialist.golf;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.specialist.golf.GolfDraws;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The numeric features that enter a tile's mean.
 *
 * @param slopes with their variances, of the standardised features; zero before the chains have run
 */
record GolfCovariates(int[] features, double[] centres, double[] deviations, double[] slopes, double[] variances)
        implements Serializable {
    static GolfCovariates of(int[] features, Points rows) {
        List<Spread> spreads = Arrays.stream(features)
                .mapToObj(feature -> Arrays.stream(rows.column(feature))
                        .filter(Double::isFinite)
                        .toArray())
                .map(values -> Spread.of(values.length == 0 ? new double[1] : values))
                .toList();
        return new GolfCovariates(
                features,
                spreads.stream().mapToDouble(Spread::mean).toArray(),
                spreads.stream().mapToDouble(Spread::deviation).toArray(),
                new double[features.length],
                new double[features.length]);
    }

    /** They end a shard, and take no bytes if there are none. */
    static GolfCovariates read(BinaryReader in) {
        if (in.isAtEnd()) {
            return of(new int[0], Points.zeros(0, 0));
        }
        int[] features = in.readInts();
        int count = features.length;
        return new GolfCovariates(
                features, in.readDoubles(count), in.readDoubles(count), in.readDoubles(count), in.readDoubles(count));
    }

    void write(BinaryWriter out) {
        if (features.length > 0) {
            out.writeInts(features);
            Stream.of(centres, deviations, slopes, variances).forEach(out::writeDoubles);
        }
    }

    GolfCovariates fitted(GolfDraws draws) {
        int first = draws.halves()[0].means().length - features.length;
        return new GolfCovariates(
                features,
                centres,
                deviations,
                Vectors.of(features.length, term -> draws.mean(first + term)),
                Vectors.of(features.length, term -> draws.variance(first + term)));
    }

    /** A missing value counts as the mean. */
    double standardised(Points rows, int row, int term) {
        double value = rows.get(row, features[term]);
        return Double.isFinite(value) && deviations[term] > 0 ? (value - centres[term]) / deviations[term] : 0;
    }

    /** In place. */
    LatentEstimate addTo(LatentEstimate estimate, Points queries) {
        for (int term = 0; term < features.length; term++) {
            for (int query = 0; deviations[term] > 0 && query < queries.count(); query++) {
                double value = standardised(queries, query, term);
                double doubt = Double.isFinite(queries.get(query, features[term]))
                        ? variances[term] * value * value
                        : slopes[term] * slopes[term];
                estimate.mean()[query] += slopes[term] * value;
                estimate.variance()[query] += doubt;
                estimate.priorVariance()[query] += doubt;
            }
        }
        return estimate;
    }
}
