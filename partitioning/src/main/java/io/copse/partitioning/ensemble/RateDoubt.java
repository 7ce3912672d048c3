package io.copse.partitioning.ensemble;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.encode.Coordinates;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.moment.Variance;

/**
 * The variance of a rate's logarithm, apart from what its families' disagreement adds.
 *
 * @param least that of the mean rate itself
 * @param explained what the features explain among the held-out rows. A feature's share of it is lost where its value is new.
 */
record RateDoubt(double least, double explained, Novelty novelty) implements Serializable {
    static RateDoubt of(double least, double[] rates, double[] importances) {
        double total = Arrays.stream(importances).sum() + Double.MIN_NORMAL;
        return new RateDoubt(
                least,
                rates.length == 0
                        ? 0
                        : new Variance()
                                .evaluate(Arrays.stream(rates).map(Math::log).toArray()),
                new Novelty(Arrays.stream(importances).map(part -> part / total).toArray(), 1));
    }

    static RateDoubt read(BinaryReader in) {
        return new RateDoubt(in.readDouble(), in.readDouble(), Novelty.read(in));
    }

    void write(BinaryWriter out) {
        out.writeDouble(least);
        out.writeDouble(explained);
        novelty.write(out);
    }

    double[] at(Points queries, Coordinates coordinates) {
        LatentGaussians lost = LatentGaussians.zeros(queries.count());
        novelty.widen(lost, queries, coordinates);
        return Arrays.stream(lost.variance())
                .map(share -> least + explained * share)
                .toArray();
    }
}
