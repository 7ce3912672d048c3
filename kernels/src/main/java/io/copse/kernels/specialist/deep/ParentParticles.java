package io.copse.kernels.specialist.deep;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Draws paths of the parents by particle filters. Each particle carries a Kalman filter of the signal, so hundreds do the
 * work of the paper's 200,000. In place of backward simulation, each of several filters gives one particle's ancestry.
 */
record ParentParticles(Rows rows, DeepPrior prior, int particles) {
    /** The parents' standard scores at one row. */
    private record ParentScores(
            ParentState length,
            ParentState magnitude,
            @Nullable ParentScores earlier) {
        double logLength(DeepPrior prior) {
            return prior.logLength() + prior.lengthDeviation() * prior.link(length.score());
        }

        double logMagnitude(DeepPrior prior) {
            return prior.logMagnitude() + prior.magnitudeDeviation() * prior.link(magnitude.score());
        }
    }

    /** The last of one path, and the filter's estimate of the rows' log likelihood. */
    private record Lineage(ParentScores last, double logLikelihood) {}

    double logLikelihood(long seed) {
        return filter(new SplittableRandom(seed)).logLikelihood;
    }

    RowMoments[] smooth(int paths, long seed) {
        return RowMoments.mix(IntStream.range(0, paths)
                .mapToObj(path -> drawPath(new SplittableRandom(Hashes.combine(seed, path))))
                .toList());
    }

    private Lineage filter(SplittableRandom random) {
        double logLikelihood = 0;
        // Jumps are rare under the prior, so more are proposed and then weighed down.
        double reach = prior.rough() ? 2 : 1;
        ParentScores[] parents = new ParentScores[particles];
        PathSmoother.Filtered[] filters = new PathSmoother.Filtered[particles];
        Arrays.fill(parents, new ParentScores(ParentState.START, ParentState.START, null));
        Arrays.fill(filters, PathSmoother.Filtered.START);
        double[] logWeights = new double[particles];
        for (int row = 0; row < rows.count(); row++) {
            double gap = DeepPrior.gap(rows, row);

            for (int at = 0; at < particles; at++) {
                double drawn = random.nextGaussian();
                logWeights[at] += Math.log(reach) - (reach * reach - 1) * drawn * drawn / 2;
                parents[at] = new ParentScores(
                        next(parents[at].length, gap, reach * drawn, random),
                        next(parents[at].magnitude, gap, random.nextGaussian(), random),
                        parents[at]);
                filters[at] = filters[at].next(
                        FrozenStep.of(
                                gap, parents[at].logLength(prior), parents[at].logMagnitude(prior), prior.rough()),
                        rows.labels()[row],
                        prior.noise() / rows.weights()[row]);
                logWeights[at] += filters[at].variance() > 0 ? filters[at].logDensity() : Double.NEGATIVE_INFINITY;
            }
            double most = Arrays.stream(logWeights).max().orElseThrow();
            double[] weights = Vectors.of(particles, at -> Math.exp(logWeights[at] - most));
            double total = Arrays.stream(weights).sum();
            if (total * total < Vectors.dot(weights, weights) * particles / 2 || row == rows.count() - 1) {
                logLikelihood += most + Math.log(total / particles);
                resample(parents, filters, weights, total, random.nextDouble());
                Arrays.fill(logWeights, 0);
            }
        }
        return new Lineage(parents[random.nextInt(particles)], logLikelihood);
    }

    private ParentState next(ParentState from, double gap, double innovation, SplittableRandom random) {
        return prior.hasGrandparents()
                ? from.next(prior, gap, innovation, random.nextGaussian(), random.nextGaussian())
                : from.next(prior, gap, innovation, 0, 0);
    }

    private RowMoments[] drawPath(SplittableRandom random) {
        double[] logLengths = new double[rows.count()];
        double[] logMagnitudes = new double[rows.count()];
        ParentScores chosen = filter(random).last;
        for (int row = rows.count() - 1; row >= 0; row--) {
            logLengths[row] = chosen.logLength(prior);
            logMagnitudes[row] = chosen.logMagnitude(prior);
            chosen = Objects.requireNonNull(chosen.earlier);
        }
        return new PathSmoother(rows, prior, logLengths, logMagnitudes).moments;
    }

    /** Systematic resampling, in place. */
    private void resample(
            ParentScores[] parents, PathSmoother.Filtered[] filters, double[] weights, double total, double phase) {
        ParentScores[] oldParents = parents.clone();
        PathSmoother.Filtered[] oldFilters = filters.clone();
        double reached = weights[0];
        for (int at = 0, from = 0; at < particles; at++) {
            while (reached < total * (at + phase) / particles && from < particles - 1) {
                reached += weights[++from];
            }
            parents[at] = oldParents[from];
            filters[at] = oldFilters[from];
        }
    }
}
