package io.copse.kernels.specialist.forest;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.specialist.shared.acquisition.Surrogate;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** An equal mixture of the GPs that chains drew, reported by its mean and variance. Immutable. */
public final class ForestMixture implements Surrogate, Serializable {
    private static final long serialVersionUID = 1L;

    private final List<ForestGp> draws;
    private final double[] relevance;

    ForestMixture(List<ForestGp> draws, double[] relevance) {
        this.draws = draws;
        this.relevance = relevance;
    }

    /** The draws of at least one chain, together. */
    public static ForestMixture pool(List<ForestMixture> chains) {
        double[] relevance = new double[chains.get(0).relevance.length];
        for (ForestMixture chain : chains) {
            Arrays.setAll(relevance, column -> relevance[column] + chain.relevance[column]);
        }
        return new ForestMixture(
                chains.stream().flatMap(chain -> chain.draws.stream()).toList(), relevance);
    }

    public static ForestMixture read(BinaryReader in, int dimensions) {
        double[] relevance = in.readDoubles(dimensions);
        int count = in.readCount(Double.BYTES);
        in.require(count > 0, "no forest");
        List<ForestGp> draws = new ArrayList<>();
        for (int draw = 0; draw < count; draw++) {
            draws.add(ForestGp.read(in, dimensions));
        }
        return new ForestMixture(draws, relevance);
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(relevance);
        out.writeInt(draws.size());
        draws.forEach(draw -> draw.write(out));
    }

    /** How much of the labels the cuts of each column explain, on any scale. */
    public double[] relevance() {
        return relevance.clone();
    }

    public double noiseVariance() {
        return draws.stream().mapToDouble(ForestGp::noise).average().orElseThrow();
    }

    /** The mean number of leaves in a forest. */
    public double leaves() {
        return draws.stream()
                .mapToInt(draw -> draw.leafMeans().length)
                .average()
                .orElseThrow();
    }

    @Override
    public List<Posterior> at(Points points) {
        return draws.stream().map(draw -> draw.predict(points)).toList();
    }

    @Override
    public ForestMixture awaiting(Points point) {
        return new ForestMixture(
                draws.stream().map(draw -> draw.awaiting(point)).toList(), relevance);
    }

    @Override
    public double[] steps(int column) {
        return draws.stream()
                .flatMapToDouble(draw -> draw.forest().thresholdsOf(column))
                .toArray();
    }

    public Posterior predict(Points queries) {
        Moments moments = new Moments(queries.count());
        for (ForestGp draw : draws) {
            Posterior posterior = draw.predict(queries);
            for (int query = 0; query < queries.count(); query++) {
                moments.add(query, posterior.mean()[query], posterior.variance()[query], 0);
            }
        }
        return moments.posterior();
    }

    /**
     * The latent posterior at training rows, had each been left out. That is exact for a given forest, but the row also
     * helped to choose the forests. Weighting each draw by the inverse of the density it gives the row undoes that
     * (Gelfand, Dey and Chang, 1992), though with few draws only in part.
     */
    public Posterior leaveOneOut(Rows rows) {
        Moments moments = new Moments(rows.count());
        for (ForestGp draw : draws) {
            Posterior posterior = draw.predict(rows.points());
            for (int row = 0; row < rows.count(); row++) {
                double noise = draw.noise() / rows.weights()[row];
                // The prior variance is 1, which bounds how much of its own fit a row can supply.
                double othersShare = Math.max(noise / (1 + noise), 1 - posterior.variance()[row] / noise);
                double error = (rows.labels()[row] - posterior.mean()[row]) / othersShare;
                double variance = posterior.variance()[row] / othersShare;
                double logLoss = (Math.log(variance + noise) + error * error / (variance + noise)) / 2;
                moments.add(row, rows.labels()[row] - error, variance, logLoss);
            }
        }
        return moments.posterior();
    }

    /** The running mean and variance of a weighted mixture at each point. */
    private static final class Moments {
        private final Posterior posterior;
        private final double[] logTotals;

        Moments(int count) {
            posterior = Posterior.zeros(count);
            Arrays.fill(posterior.priorVariance(), 1);
            logTotals = Vectors.filled(count, Double.NEGATIVE_INFINITY);
        }

        void add(int point, double mean, double variance, double logWeight) {
            double larger = Math.max(logTotals[point], logWeight);
            logTotals[point] = larger + Math.log1p(Math.exp(-Math.abs(logTotals[point] - logWeight)));
            double share = Math.exp(logWeight - logTotals[point]);
            double gap = mean - posterior.mean()[point];
            posterior.mean()[point] += share * gap;
            posterior.variance()[point] =
                    (1 - share) * (posterior.variance()[point] + share * gap * gap) + share * variance;
        }

        Posterior posterior() {
            return posterior;
        }
    }
}
