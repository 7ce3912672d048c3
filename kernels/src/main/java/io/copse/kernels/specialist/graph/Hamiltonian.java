package io.copse.kernels.specialist.graph;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.specialist.shared.banded.Band;
import io.copse.kernels.specialist.shared.banded.BandFactor;
import java.io.Serializable;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Hamiltonian Monte Carlo over a field. The paper whitens by the prior and samples the hyperparameters too. We hold those
 * and whiten by the variational belief, so that a step costs two banded solves and successive draws are nearly independent.
 *
 * @param precisions with {@code naturalMeans}, the sites that make the belief of the prior
 */
public record Hamiltonian(
        Network network,
        NodeEvidence data,
        double variance,
        double length,
        double level,
        double noise,
        double[] precisions,
        double[] naturalMeans)
        implements Serializable {
    private static final int WARM_UP = 40;
    private static final double WANTED_ACCEPTANCE = 0.8;
    private static final int MOST_LEAPS = 64;

    /** One chain's averages, by places: of the field, its square, its exponential and that one's square. */
    public record ChainMoments(double[][] averages, double acceptance) implements Serializable {}

    private record Position(double[] white, double[] field, double[] force, double energy) {}

    public static Hamiltonian around(GraphField belief, Network network, NodeEvidence data) {
        GraphField.FieldPrior prior = belief.prior();
        return new Hamiltonian(
                network,
                data,
                prior.variance(),
                prior.length(),
                prior.level(),
                prior.noise(),
                belief.precisions(),
                belief.naturalMeans());
    }

    public ChainMoments run(int draws, long seed) {
        Band precision = network.precision(variance, length);
        IntStream.range(0, naturalMeans.length).forEach(node -> precision.add(node, node, precisions[node]));
        BandFactor factor = BandFactor.attempt(precision).orElseThrow();
        double[] centre = factor.solve(naturalMeans);
        SplittableRandom random = new SplittableRandom(seed);
        // From the mode, no path could conserve its energy.
        Position at = position(Vectors.of(naturalMeans.length, node -> random.nextGaussian()), centre, factor);
        double[][] averages = new double[4][naturalMeans.length];
        double step = Math.min(1, 1.5 / Math.pow(naturalMeans.length, 0.25));
        double accepted = 0;
        for (int draw = -WARM_UP; draw < draws; draw++) {
            int leaps = (int) Math.min(MOST_LEAPS, Math.ceil(Math.PI / 2 / step));
            double stride = step * random.nextDouble(0.8, 1.2);
            double[] momentum = Vectors.of(naturalMeans.length, node -> random.nextGaussian());
            double before = at.energy + Vectors.dot(momentum, momentum) / 2;
            Position end = at;
            for (int leap = 0; leap < leaps; leap++) {
                Vectors.addScaled(momentum, stride / 2, end.force);
                end = position(Vectors.plus(end.white, stride, momentum), centre, factor);
                Vectors.addScaled(momentum, stride / 2, end.force);
            }
            double odds = Math.exp(before - end.energy - Vectors.dot(momentum, momentum) / 2);
            double chance = Double.isNaN(odds) ? 0 : Math.min(1, odds);
            at = random.nextDouble() < chance ? end : at;
            if (draw < 0) {
                step = Math.min(1, step * Math.exp(4 * (chance - WANTED_ACCEPTANCE) / (draw + WARM_UP + 5)));
                continue;
            }
            accepted += chance / draws;
            for (int node = 0; node < naturalMeans.length; node++) {
                double value = level + at.field[node];
                averages[0][node] += value / draws;
                averages[1][node] += value * value / draws;
                averages[2][node] += Math.exp(value) / draws;
                averages[3][node] += Math.exp(2 * value) / draws;
            }
        }
        return new ChainMoments(averages, accepted);
    }

    /** Gaussians with the draws' moments; for counts, those whose exponentials have the rates' moments. */
    public LatentGaussians pool(List<ChainMoments> chains) {
        boolean counts = data.summed().counts();
        LatentGaussians pooled = LatentGaussians.zeros(naturalMeans.length);
        for (int node = 0; node < naturalMeans.length; node++) {
            double first = average(chains, counts ? 2 : 0, node);
            double second = average(chains, counts ? 3 : 1, node);
            pooled.variance()[node] = Math.max(0, counts ? Math.log(second / (first * first)) : second - first * first);
            pooled.mean()[node] = counts ? Math.log(first) - pooled.variance()[node] / 2 : first;
        }
        return pooled;
    }

    /** The largest, over the nodes, of Gelman and Rubin's factor. It is near 1 if the chains agree. */
    public double disagreement(List<ChainMoments> chains) {
        return IntStream.range(0, naturalMeans.length)
                .mapToDouble(node -> {
                    double within = chains.stream()
                            .mapToDouble(chain -> chain.averages[1][node] - Math.pow(chain.averages[0][node], 2))
                            .average()
                            .orElseThrow();
                    return Math.sqrt((average(chains, 1, node) - Math.pow(average(chains, 0, node), 2)) / within);
                })
                .max()
                .orElseThrow();
    }

    private static double average(List<ChainMoments> chains, int moment, int node) {
        return chains.stream()
                .mapToDouble(chain -> chain.averages[moment][node])
                .average()
                .orElseThrow();
    }

    /** The target is the belief, times the likelihood over the sites. */
    private Position position(double[] white, double[] centre, BandFactor factor) {
        double[] field = Vectors.plus(centre, 1, factor.backSubstitute(white));
        double[] slopes = new double[field.length];
        double energy = Vectors.dot(white, white) / 2;
        for (int node = 0; node < field.length; node++) {
            RowLikelihood.Expectation own = data.expect(node, level + field[node], 0, noise);
            energy -= own.value() - field[node] * (naturalMeans[node] - precisions[node] * field[node] / 2);
            slopes[node] = own.slope() - naturalMeans[node] + precisions[node] * field[node];
        }
        return new Position(white, field, Vectors.plus(factor.whiten(slopes), -1, white), energy);
    }
}
