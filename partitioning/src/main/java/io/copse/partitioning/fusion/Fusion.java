package io.copse.partitioning.fusion;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.settings.Suggestions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Rules that combine experts' estimates of the same queries. An expert's information is {@code b = ln(v0 / v) / 2}, from
 * its prior and posterior variance. Noise is fused with the same weights as the rest. An expert may abstain from a query, if another answers it.
 */
public enum Fusion {
    /**
     * Covariance intersection with weights proportional to {@code b^Z}: Schürch, Azzimonti, Benavoli and Zaffalon,
     * "Correlated Product of Experts for Sparse Gaussian Process Regression". The paper's Z = C ln N is for experts of
     * different regions; we fuse members that saw the same rows first, with Z = 1, which is more accurate.
     */
    CPOE,
    /** The generalised product of experts (Cao and Fleet, 2014): as CPoE with Z = 1 throughout. */
    GPOE,
    /** The robust Bayesian committee machine (Deisenroth and Ng, 2015). It counts shared rows more than once. */
    RBCM,
    /** The expert with the least variance answers alone. */
    MINVAR,
    /**
     * The Gaussian mixture of Cohen, Daulton and Osborne (2022), weighted by each member's likelihood. Likelihoods of
     * different rows do not compare, so cells are fused as by {@link #GPOE}.
     */
    MIXTURE;

    /** The softmax temperature of the mixture, from its paper. */
    private static final double TEMPERATURE = 0.01;

    /** An expert that claims less latent variance is held to this, so that its precision stays finite. */
    private static final double LEAST_VARIANCE = 1e-30;

    /** The best members may abstain, so none is without weight. */
    private static final double LEAST_TRUST = 1e-30;

    public static List<String> names() {
        return Arrays.stream(values()).map(Fusion::toString).toList();
    }

    public static Fusion named(String name) {
        if (!names().contains(name)) {
            throw new InvalidInputException("There is no fusion '" + name + "'. " + Suggestions.hint(name, names()));
        }
        return values()[names().indexOf(name)];
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * Fuses experts that saw the same rows.
     *
     * @param sharpness the products also weigh a member by its likelihood per row, to this power
     */
    public LatentEstimate ofMembers(List<LatentEstimate> members, double sharpness) {
        return fuse(members, new Weighing(1, sharpness, true));
    }

    /** Fuses experts of different regions, out of a model of the given correlation degree and number of rows. */
    public LatentEstimate ofCells(List<LatentEstimate> cells, int correlationDegree, long rows) {
        return betweenCells().fuse(cells, amongCells(correlationDegree, rows));
    }

    /** The weights behind {@link #ofCells}, by cell and query. */
    public double[][] weightsOfCells(List<LatentEstimate> cells, int correlationDegree, long rows) {
        LatentEstimate[] experts = cells.toArray(LatentEstimate[]::new);
        double[][] byCell = new double[experts.length][experts[0].count()];
        double[] weights = new double[experts.length];
        for (int query = 0; query < experts[0].count(); query++) {
            betweenCells()
                    .weigh(
                            experts,
                            query,
                            amongCells(correlationDegree, rows),
                            Vectors.filled(experts.length, 1),
                            weights);
            for (int cell = 0; cell < experts.length; cell++) {
                byCell[cell][query] = weights[cell];
            }
        }
        return byCell;
    }

    private Fusion betweenCells() {
        return this == MIXTURE ? GPOE : this;
    }

    private Weighing amongCells(int correlationDegree, long rows) {
        return new Weighing(this == CPOE ? Math.max(1, correlationDegree * Math.log((double) rows)) : 1, 0, false);
    }

    /** @param alike whether those that answer stand for those that abstain */
    private record Weighing(double exponent, double sharpness, boolean alike) {

        double[] trust(LatentEstimate[] experts) {
            double least = Arrays.stream(experts)
                    .mapToDouble(LatentEstimate::lossPerRow)
                    .min()
                    .orElseThrow();
            return Vectors.of(
                    experts.length,
                    i -> sharpness == 0
                            ? 1
                            : Math.max(LEAST_TRUST, Math.exp(sharpness * (least - experts[i].lossPerRow()))));
        }
    }

    private LatentEstimate fuse(List<LatentEstimate> estimates, Weighing weighing) {
        if (estimates.size() == 1) {
            return estimates.get(0);
        }
        LatentEstimate[] experts = estimates.toArray(LatentEstimate[]::new);
        LatentEstimate fused = LatentEstimate.zeros(experts[0].count(), experts[0].outputs(), 0);
        double[] weights = new double[experts.length];
        double[] trust = weighing.trust(experts);
        for (int query = 0; query < fused.mean().length; query++) {
            double information = weigh(experts, query, weighing, trust, weights);
            double precision = 0;
            double naturalMean = 0;
            double priorPrecision = 0;
            double plainMean = 0;
            for (int i = 0; i < experts.length; i++) {
                double share = weights[i] / Math.max(LEAST_VARIANCE, experts[i].variance()[query]);
                precision += share;
                naturalMean += share * experts[i].mean()[query];
                plainMean += weights[i] * experts[i].mean()[query];
                priorPrecision +=
                        weights[i] / Math.max(LEAST_VARIANCE, experts[i].priorVariance()[query]);
                fused.noise()[query] += weights[i] * experts[i].noise()[query];
            }
            if (this == RBCM) {
                naturalMean *= information;
                precision = priorPrecision + information * Math.max(0, precision - priorPrecision);
            }
            double mean = this == MIXTURE ? plainMean : naturalMean / precision;
            double plainVariance = 0;
            for (int i = 0; i < experts.length; i++) {
                double squaredGap =
                        (experts[i].mean()[query] - mean) * (experts[i].mean()[query] - mean);
                fused.spread()[query] += weights[i] * (experts[i].spread()[query] + squaredGap);
                plainVariance += weights[i] == 0 ? 0 : weights[i] * (experts[i].variance()[query] + squaredGap);
            }
            fused.mean()[query] = mean;
            fused.variance()[query] = this == MIXTURE ? plainVariance : 1 / precision;
            fused.priorVariance()[query] = 1 / priorPrecision;
        }
        return fused;
    }

    /** Sets weights that sum to 1, equal if no expert knows anything; returns the sum of the experts' merits. */
    private double weigh(LatentEstimate[] experts, int query, Weighing weighing, double[] trust, double[] weights) {
        int best = 0;
        int answering = 0;
        double merits = 0;
        for (int i = 0; i < experts.length; i++) {
            if (experts[i].abstains(query)) {
                weights[i] = Double.NEGATIVE_INFINITY;
                continue;
            }
            double variance = Math.max(LEAST_VARIANCE, experts[i].variance()[query]);
            weights[i] = switch (this) {
                case MINVAR -> -variance;
                case MIXTURE -> -experts[i].lossPerRow();
                default -> Math.max(0, Math.log(experts[i].priorVariance()[query] / variance) / 2);
            };
            answering++;
            merits += weights[i];
            best = weights[i] > weights[best] ? i : best;
        }
        double most = weights[best];
        double exponent = weighing.exponent;
        double total = 0;
        for (int i = 0; i < experts.length; i++) {
            weights[i] = experts[i].abstains(query)
                    ? 0
                    : switch (this) {
                        case MINVAR -> i == best ? 1 : 0;
                        case MIXTURE -> Math.exp((weights[i] - most) / TEMPERATURE);
                        default ->
                            trust[i]
                                    * (most == 0
                                            ? 1
                                            : exponent == 1 ? weights[i] : Math.pow(weights[i] / most, exponent));
                    };
            total += weights[i];
        }
        for (int i = 0; i < experts.length; i++) {
            weights[i] /= total;
        }
        return weighing.alike && answering < experts.length ? merits * experts.length / answering : merits;
    }
}
