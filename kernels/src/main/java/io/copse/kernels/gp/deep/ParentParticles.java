package io.copse.kernels.gp.deep;

import java.util.Arrays;
import io.copse.kernels.data.Hashes;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import java.util.Objects;
import io.copse.kernels.data.Rows;
import java.util.SplittableRandom;
import io.copse.kernels.data.Vectors;
/**
 * Draws paths of the parents by particle filters. Each particle carries a Kalman filter of the signal, so hundreds do the
 * work of the paper's 200,000. In place of backward simulation, each of several filters gives one particle's ancestry.
 */
record ParentParticles(Rows rows, DeepPrior prior, int particles) {
    private record Ancestor(double length, double magnitude, @Nullable Ancestor earlier) {}

    RowMoments[] smooth(int paths, long seed) {
        return RowMoments.mix(IntStream.range(0, paths).mapToObj(path -> drawPath(new SplittableRandom(Hashes.combine(seed, path)))).toList());
    }

    private RowMoments[] drawPath(SplittableRandom random) {
        Ancestor[] parents = new Ancestor[particles];
        PathSmoother.Filtered[] filters = new PathSmoother.Filtered[particles];
        Arrays.fill(parents, new Ancestor(0, 0, null));
        Arrays.fill(filters, PathSmoother.Filtered.START);
        double[] logWeights = new double[particles];
        for (int row = 0; row < rows.count(); row++) {
            double gap = DeepPrior.gap(rows, row);
            double memory = prior.memory(gap);
            double renewal = prior.renewal(gap);
            for (int at = 0; at < particles; at++) {
                parents[at] = new Ancestor(memory * parents[at].length + renewal * prior.lengthDeviation() * random.nextGaussian(),
                    memory * parents[at].magnitude + renewal * prior.magnitudeDeviation() * random.nextGaussian(), parents[at]);
                filters[at] = filters[at].next(FrozenStep.of(gap, prior.logLength() + parents[at].length, prior.logMagnitude() + parents[at].magnitude),
                    rows.labels()[row], prior.noise() / rows.weights()[row]);
                logWeights[at] += filters[at].variance() > 0 ? filters[at].logDensity() : Double.NEGATIVE_INFINITY;
            }
            double most = Arrays.stream(logWeights).max().orElseThrow();
            double[] weights = Vectors.of(particles, at -> Math.exp(logWeights[at] - most));
            double total = Arrays.stream(weights).sum();
            if (total * total < Vectors.dot(weights, weights) * particles / 2 || row == rows.count() - 1) {
                resample(parents, filters, weights, total, random.nextDouble());
                Arrays.fill(logWeights, 0);
            }
        }
        double[] logLengths = new double[rows.count()];
        double[] logMagnitudes = new double[rows.count()];
        Ancestor chosen = parents[random.nextInt(particles)];
        for (int row = rows.count() - 1; row >= 0; row--) {
            logLengths[row] = prior.logLength() + chosen.length;
            logMagnitudes[row] = prior.logMagnitude() + chosen.magnitude;
            chosen = Objects.requireNonNull(chosen.earlier);
        }
        return new PathSmoother(rows, prior.noise(), logLengths, logMagnitudes).moments;
    }

    /** Systematic resampling, in place. */
    private void resample(Ancestor[] parents, PathSmoother.Filtered[] filters, double[] weights, double total, double phase) {
        Ancestor[] oldParents = parents.clone();
        PathSmoother.Filtered[] oldFilters = filters.clone();
        double reached = weights[0];
        for (int at = 0, from = 0; at < particles; at++) {
            while (reached < total * (at + phase) / particles && from < particles - 1) { reached += weights[++from]; }
            parents[at] = oldParents[from];
            filters[at] = oldFilters[from];
        }
    }
}
