package io.copse.partitioning.calibration;

import static io.copse.kernels.Defaults.Blends.IN_SAMPLE_SHARE;
import static io.copse.kernels.Defaults.Blends.MOST_CONFIDENCE;
import static io.copse.kernels.Defaults.Blends.TILT_PRECISION;
import static io.copse.kernels.Defaults.Blends.WEIGHT_PRECISION;
import static io.copse.kernels.Defaults.Later.CONCEDED_ERROR;

import io.copse.kernels.Rule;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.Objective;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much each family counts for a query, learned from held-out rows. The estimates are scores of an {@link Objective}.
 *
 * @param weights of a typical query; none is negative, and they sum to 1 unless all are 0
 *
 * @param tilt how much weight a family gains for each unit by which it is more confident than it typically is
 * @param typicalConfidence each family's mean {@link #confidence} among the trial rows
 * @param guide the family that takes over far from the data, or {@link #NO_GUIDE}
 * @param inSampleUnexplained the share of its prior variance up to which the guide counts as being among the data
 */
public record Blend(double[] weights, double tilt, double[] typicalConfidence, int guide, double inSampleUnexplained)
        implements Serializable {
    public static final int NO_GUIDE = -1;

    private static final int CONCESSIONS = 20;
    private static final int SWEEPS = 20;
    private static final double SETTLED_MOVE = 1e-3;

    public static Blend fit(HeldOut rows, Objective objective, int guide) {
        HeldOut trials = rows.byOutput();
        List<LatentEstimate> families = trials.estimates();
        double[] typical = new double[families.size()];
        for (int row = 0; row < trials.count(); row++) {
            double[] confidence = confidence(families, row);
            for (int family = 0; family < typical.length; family++) {
                typical[family] += confidence[family] / trials.count();
            }
        }
        double[] weights = fitWeights(trials, objective, Rule.EVEN_WEIGHTS.isOn() ? WEIGHT_PRECISION : 0);
        double tilt = Rule.TILT.isOn() ? fitTilt(trials, objective, weights, typical) : 0;
        return new Blend(
                weights, tilt, typical, guide, guide == NO_GUIDE ? 1 : inSampleUnexplained(families.get(guide)));
    }

    /**
     * For later rows, which are only one of the possible futures. The best weights for them give way to the usual ones, as far as that
     * costs them little.
     */
    public static Blend fitNear(double[] usual, HeldOut trials, Objective objective) {
        double[] best = fitWeights(trials, objective);
        // Errors are compared as the summary gives them, so a squared one by its root.
        double allowed = trials.loss(objective, fixed(best))
                * Math.pow(1 + CONCEDED_ERROR, objective == Objective.SQUARED_ERROR ? 2 : 1);
        return IntStream.range(0, CONCESSIONS)
                .mapToObj(
                        step -> fixed(Vectors.plus(usual, (double) step / CONCESSIONS, Vectors.plus(best, -1, usual))))
                .filter(blend -> trials.loss(objective, blend) <= allowed)
                .findFirst()
                .orElse(fixed(best));
    }

    /** The same weights for every query. */
    public static Blend fixed(double... weights) {
        return new Blend(weights, 0, new double[weights.length], NO_GUIDE, 1);
    }

    /** Minimises the loss over the simplex by moving weight between pairs of families. */
    public static double[] fitWeights(HeldOut trials, Objective objective) {
        return fitWeights(trials.byOutput(), objective, 0);
    }

    private static double[] fitWeights(HeldOut trials, Objective objective, double precision) {
        List<LatentEstimate> families = trials.estimates();
        double[] weights = Vectors.filled(families.size(), 1.0 / families.size());
        double[] gaps = new double[trials.count()];
        double largestMove = 1;
        for (int sweep = 0; sweep < SWEEPS && largestMove > SETTLED_MOVE; sweep++) {
            largestMove = 0;
            for (int to = 0; to < weights.length; to++) {
                for (int from = 0; from < to; from++) {
                    double[] gaining = families.get(to).mean();
                    double[] losing = families.get(from).mean();
                    Arrays.setAll(gaps, row -> gaining[row] - losing[row]);
                    double moved = Math.max(
                            -weights[to],
                            Math.min(
                                    weights[from],
                                    bestStep(
                                            trials,
                                            objective,
                                            weights,
                                            gaps,
                                            (weights[from] - weights[to]) / 2,
                                            2 * precision)));
                    weights[to] += moved;
                    weights[from] -= moved;
                    largestMove = Math.max(largestMove, Math.abs(moved));
                }
            }
        }
        return weights;
    }

    public static Blend read(BinaryReader in, int families) {
        Blend blend = new Blend(
                in.readDoubles(families), in.readDouble(), in.readDoubles(families), in.readInt(), in.readDouble());
        in.require(blend.guide >= NO_GUIDE && blend.guide < families, "a blend led by an absent family");
        return blend;
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(weights);
        out.writeDouble(tilt);
        out.writeDoubles(typicalConfidence);
        out.writeInt(guide);
        out.writeDouble(inSampleUnexplained);
    }

    /** The blend among the first families alone, without its tilt. */
    public Blend ofFirst(int families) {
        double[] kept = Vectors.of(families, family -> weights[family] + Math.ulp(1.0));
        double total = Arrays.stream(kept).sum();
        return new Blend(
                Vectors.of(families, family -> kept[family] / total),
                0,
                new double[families],
                guide,
                inSampleUnexplained);
    }

    /** Whether no family is trusted. */
    public boolean isEmpty() {
        for (double weight : weights) {
            if (weight != 0) {
                return false;
            }
        }
        return true;
    }

    /** The blended mean of one query. */
    public double meanAt(List<LatentEstimate> families, int query) {
        double[] shares = weightsAt(families, query);
        double mean = 0;
        for (int family = 0; family < shares.length; family++) {
            mean += shares[family] == 0
                    ? 0
                    : shares[family] * families.get(family).mean()[query];
        }
        return mean;
    }

    /** Each family's weight for one query; they sum to 1. The caller must not change them. */
    public double[] weightsAt(List<LatentEstimate> families, int query) {
        if (weights.length == 1 || (tilt == 0 && guide == NO_GUIDE)) {
            return weights;
        }
        double[] shares = confidence(families, query);
        double total = 0;
        for (int family = 0; family < shares.length; family++) {
            shares[family] = Math.max(0, weights[family] + tilt * (shares[family] - typicalConfidence[family]));
            total += shares[family];
        }
        double remoteness = remoteness(families, query);
        for (int family = 0; family < shares.length; family++) {
            shares[family] = (1 - remoteness) * shares[family] / total + (family == guide ? remoteness : 0);
        }
        return shares;
    }

    /** The families as one, whose spread is their disagreement. */
    LatentEstimate merged(List<LatentEstimate> families) {
        LatentEstimate merged = LatentEstimate.zeros(families.get(0).count());
        for (int query = 0; query < merged.count(); query++) {
            double[] shares = weightsAt(families, query);
            for (int family = 0; family < shares.length; family++) {
                merged.mean()[query] += shares[family] * families.get(family).mean()[query];
                merged.variance()[query] +=
                        shares[family] * families.get(family).variance()[query];
                merged.noise()[query] += shares[family] * families.get(family).noise()[query];
            }
            merged.spread()[query] = disagreement(families, query);
        }
        return merged;
    }

    /** The variance of the families' means about their blend, under its weights. */
    double disagreement(List<LatentEstimate> families, int query) {
        double[] shares = weightsAt(families, query);
        double blended = meanAt(families, query);
        return IntStream.range(0, shares.length)
                .filter(family -> shares[family] > 0)
                .mapToDouble(
                        family -> shares[family] * Math.pow(families.get(family).mean()[query] - blended, 2))
                .sum();
    }

    /** 0 among the data, rising towards 1 as the guide's variance outgrows what leave-one-out has seen. */
    double remoteness(List<LatentEstimate> families, int query) {
        double unexplained = guide == NO_GUIDE ? 0 : unexplained(families.get(guide), query);
        return unexplained > inSampleUnexplained ? 1 - inSampleUnexplained / unexplained : 0;
    }

    private static double fitTilt(HeldOut trials, Objective objective, double[] weights, double[] typical) {
        double[] moves = new double[trials.count()];
        for (int row = 0; row < moves.length; row++) {
            double[] confidence = confidence(trials.estimates(), row);
            for (int family = 0; family < weights.length; family++) {
                moves[row] += (confidence[family] - typical[family])
                        * trials.estimates().get(family).mean()[row];
            }
        }
        return Math.max(0, Math.min(1, bestStep(trials, objective, weights, moves, 0, TILT_PRECISION)));
    }

    /** Newton's step along the given moves of the blended scores, drawn towards a prior step by as much as the rows leave it in doubt. */
    private static double bestStep(
            HeldOut trials, Objective objective, double[] weights, double[] moves, double prior, double precision) {
        double[] scores = new double[moves.length];
        for (int family = 0; family < weights.length; family++) {
            Vectors.addScaled(
                    scores, weights[family], trials.estimates().get(family).mean());
        }
        double gradient = 0;
        double squaredGradients = 0;
        double hessian = Double.MIN_NORMAL;
        for (int row = 0; row < moves.length; row++) {
            double mean = objective.mean(scores[row]);
            double own = trials.weights()[row] * moves[row] * objective.gradient(trials.labels()[row], mean);
            gradient += own;
            squaredGradients += own * own;
            hessian += trials.weights()[row] * moves[row] * moves[row] * objective.hessian(mean);
        }
        double doubt = precision * squaredGradients / hessian;
        return (doubt * prior - gradient) / (hessian + doubt);
    }

    /** How far each family's log variance lies below the families' mean. They sum to 0. */
    private static double[] confidence(List<LatentEstimate> families, int query) {
        double[] confidence = new double[families.size()];
        for (int family = 0; family < confidence.length; family++) {
            for (int other = 0; other < family; other++) {
                double ratio = families.get(other).totalVariance(query)
                        / families.get(family).totalVariance(query);
                double lead =
                        Math.max(-MOST_CONFIDENCE, Math.min(MOST_CONFIDENCE, Math.log(ratio) / confidence.length));
                confidence[family] += lead;
                confidence[other] -= lead;
            }
        }
        return confidence;
    }

    private static double inSampleUnexplained(LatentEstimate guide) {
        double[] ascending = IntStream.range(0, guide.count())
                .mapToDouble(row -> unexplained(guide, row))
                .sorted()
                .toArray();
        return ascending.length == 0 ? 0 : ascending[(int) (IN_SAMPLE_SHARE * ascending.length)];
    }

    /** The noise counts on both sides, or a latent variance far below it would seem to matter. */
    private static double unexplained(LatentEstimate estimate, int query) {
        return estimate.totalVariance(query) / (estimate.priorVariance()[query] + estimate.noise()[query]);
    }
}
