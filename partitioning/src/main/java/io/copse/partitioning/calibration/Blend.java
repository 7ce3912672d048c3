package io.copse.partitioning.calibration;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much each family counts for a query, learned by least squares from leave-one-out errors.
 *
 * @param weights of a typical query; they sum to 1
 * @param tilt how much weight a family gains for each unit by which it is more confident than it typically is
 * @param typicalConfidence each family's mean {@link #confidence} among the trial rows
 * @param guide the family that takes over far from the data, or {@link #NO_GUIDE}
 * @param inSampleUnexplained the share of its prior variance up to which the guide counts as being among the data
 */
public record Blend(double[] weights, double tilt, double[] typicalConfidence, int guide, double inSampleUnexplained)
        implements Serializable {
    public static final int NO_GUIDE = -1;

    /** Nearly all trial rows count as among the data; the rest are too few to show how to blend. */
    private static final double IN_SAMPLE_SHARE = 0.99;

    /** Bounds a log ratio of variances, so that a few extreme rows cannot set the tilt. */
    private static final double MOST_CONFIDENCE = 1.5;

    /** With fewer trial rows, the tilt would be mostly noise. */
    private static final int LEAST_ROWS_TO_TILT = 500;

    private static final int SWEEPS = 20;
    private static final double SETTLED_MOVE = 1e-3;

    /** Of the prior that the weights are even, and of that against a tilt. A few large errors then cannot decide either. */
    private static final double WEIGHT_PRECISION = 25;

    private static final double TILT_PRECISION = 100;

    public static Blend fit(HeldOut trials, int guide) {
        List<LatentEstimate> families = trials.estimates();
        double[] typical = new double[families.size()];
        for (int row = 0; row < trials.count(); row++) {
            double[] confidence = confidence(families, row);
            for (int family = 0; family < typical.length; family++) {
                typical[family] += confidence[family] / trials.count();
            }
        }
        double[] weights = fitWeights(trials, WEIGHT_PRECISION);
        double tilt = trials.count() < LEAST_ROWS_TO_TILT ? 0 : fitTilt(trials, weights, typical);
        return new Blend(
                weights, tilt, typical, guide, guide == NO_GUIDE ? 1 : inSampleUnexplained(families.get(guide)));
    }

    /** Minimises the weighted squared error over the simplex by moving weight between pairs of families. */
    public static double[] fitWeights(HeldOut trials) {
        return fitWeights(trials, 0);
    }

    private static double[] fitWeights(HeldOut trials, double precision) {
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
                                    bestStep(trials, weights, gaps, (weights[from] - weights[to]) / 2, 2 * precision)));
                    weights[to] += moved;
                    weights[from] -= moved;
                    largestMove = Math.max(largestMove, Math.abs(moved));
                }
            }
        }
        return weights;
    }

    static Blend read(BinaryReader in, int families) {
        Blend blend = new Blend(
                in.readDoubles(families), in.readDouble(), in.readDoubles(families), in.readInt(), in.readDouble());
        in.require(blend.guide >= NO_GUIDE && blend.guide < families, "a blend led by an absent family");
        return blend;
    }

    void write(BinaryWriter out) {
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

    /** Each family's weight for one query; they sum to 1. The caller must not change them. */
    public double[] weightsAt(List<LatentEstimate> families, int query) {
        if (weights.length == 1) {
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

    /** The variance of the families' means about their blend, under its weights. */
    double disagreement(List<LatentEstimate> families, int query) {
        double[] shares = weightsAt(families, query);
        double[] means =
                Vectors.of(shares.length, family -> families.get(family).mean()[query]);
        double blended = Vectors.dot(shares, means);
        return Vectors.dot(shares, Vectors.of(means.length, family -> Math.pow(means[family] - blended, 2)));
    }

    /** 0 among the data, rising towards 1 as the guide's variance outgrows what leave-one-out has seen. */
    double remoteness(List<LatentEstimate> families, int query) {
        double unexplained = guide == NO_GUIDE ? 0 : unexplained(families.get(guide), query);
        return unexplained > inSampleUnexplained ? 1 - inSampleUnexplained / unexplained : 0;
    }

    private static double fitTilt(HeldOut trials, double[] weights, double[] typical) {
        double[] moves = new double[trials.count()];
        for (int row = 0; row < moves.length; row++) {
            double[] confidence = confidence(trials.estimates(), row);
            for (int family = 0; family < weights.length; family++) {
                moves[row] += (confidence[family] - typical[family])
                        * trials.estimates().get(family).mean()[row];
            }
        }
        return Math.max(0, Math.min(1, bestStep(trials, weights, moves, 0, TILT_PRECISION)));
    }

    /** The multiple of the given moves that, added to the blended means, lowers their squared error most,
     * drawn towards a prior value by as much as the rows leave it in doubt. */
    private static double bestStep(HeldOut trials, double[] weights, double[] moves, double prior, double precision) {
        double gradient = 0;
        double scatter = 0;
        double squares = Double.MIN_NORMAL;
        double[] errors = trials.labels().clone();
        for (int family = 0; family < weights.length; family++) {
            Vectors.addScaled(
                    errors, -weights[family], trials.estimates().get(family).mean());
        }
        for (int row = 0; row < moves.length; row++) {
            double error = errors[row];
            gradient += trials.weights()[row] * moves[row] * error;
            scatter += Math.pow(trials.weights()[row] * moves[row] * error, 2);
            squares += trials.weights()[row] * moves[row] * moves[row];
        }
        double doubt = precision * scatter / squares;
        return (gradient + doubt * prior) / (squares + doubt);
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
