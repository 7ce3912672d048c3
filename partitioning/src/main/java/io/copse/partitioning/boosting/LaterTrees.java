package io.copse.partitioning.boosting;

import static io.copse.kernels.Defaults.Later.RECENT_AGE;
import static io.copse.kernels.Defaults.Later.TREND_AGE;
import static io.copse.kernels.Defaults.Later.TREND_REACH;

import io.copse.kernels.boosting.BinnedRows;
import io.copse.kernels.boosting.TreeSum;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.model.Continuation;
import io.copse.partitioning.table.Period;
import java.util.Arrays;
import java.util.List;

/**
 * What boosted trees say beyond the training period, under each {@link Continuation}. For any row they trace a curve through the period.
 * Its recent level, its average and its slope are each a weighted sum over moments, and so again a sum of trees. It is in no paper.
 */
final class LaterTrees {
    private final BoostedGp gp;
    private final Period period;
    private final List<Curves> folds;

    /** One fold's trees that ignore the time, and what the others add. */
    private record Curves(TreeSum whole, TreeSum timeless, TreeSum recent, TreeSum average, TreeSum slope) {}

    LaterTrees(BoostedGp gp, Coordinates coordinates, Period period) {
        this.gp = gp;
        this.period = period;
        int count = period.moments().count();
        Points encoded =
                new Points(Vectors.filled(count * coordinates.features(), Double.NaN), count, coordinates.features());
        boolean[] timed = new boolean[gp.bins().borders().length];
        for (int clock = 0; clock < period.clocks().length; clock++) {
            int feature = period.clocks()[clock];
            for (int moment = 0; moment < count; moment++) {
                encoded.set(moment, feature, period.moments().get(moment, clock));
            }
            for (int column = coordinates.startOf(feature);
                    column < timed.length;
                    column += gp.columns().width(coordinates)) {
                timed[column] = true;
                if (coordinates.startOf(feature) + 1 < coordinates.dimensions()
                        && coordinates.isMissingFlag(coordinates.startOf(feature) + 1)) {
                    timed[column + 1] = true;
                }
            }
        }
        BinnedRows moments = gp.bins().bin(gp.columns().ofQueries(encoded, coordinates));
        double[] ages = period.ages();
        folds = gp.means().sums().stream()
                .map(sum -> new Curves(
                        sum,
                        sum.without(timed),
                        sum.averaged(timed, moments, fading(ages, RECENT_AGE)),
                        sum.averaged(timed, moments, fading(ages, Double.POSITIVE_INFINITY)),
                        sum.averaged(timed, moments, slopeWeights(ages))))
                .toList();
    }

    /** In the order of the trends. All have the same variances. */
    List<LatentEstimate> estimate(Points encoded, Coordinates coordinates) {
        Points points = gp.columns().ofQueries(encoded, coordinates);
        BinnedRows binned = gp.bins().bin(points);
        double[] reach = Arrays.stream(period.leads(encoded))
                .map(lead -> -TREND_REACH * Math.expm1(-lead / TREND_REACH))
                .toArray();
        double[][] means = new double[Continuation.values().length][];
        Arrays.setAll(
                means,
                trend -> Vectors.filled(
                        gp.means().outputs() * points.count(), -gp.means().shift()));
        for (Curves fold : folds) {
            double[] latest = fold.whole.scores(points, binned);
            double[] timeless = fold.timeless.scores(points, binned);
            double[] slopes = fold.slope.scores(points, binned);
            List<double[]> scores = List.of(
                    latest,
                    Vectors.plus(timeless, 1, fold.recent.scores(points, binned)),
                    Vectors.plus(timeless, 1, fold.average.scores(points, binned)),
                    Vectors.of(latest.length, at -> latest[at] + reach[at % reach.length] * slopes[at]));
            for (int trend = 0; trend < means.length; trend++) {
                Vectors.addScaled(means[trend], gp.means().unit() / folds.size(), fold.whole.means(scores.get(trend)));
            }
        }
        double[] errors = gp.absoluteErrors().predict(points, binned);
        return Arrays.stream(means).map(mean -> gp.estimate(mean, errors)).toList();
    }

    /** Weights that sum to 1, and fall by a factor of e with each such age. */
    private static double[] fading(double[] ages, double scale) {
        double[] weights = Vectors.of(ages.length, at -> Math.exp((ages[ages.length - 1] - ages[at]) / scale));
        double total = Arrays.stream(weights).sum();
        return Vectors.of(ages.length, at -> weights[at] / total);
    }

    /** Those by which weighted least squares gets a line's rise over one length of the period. */
    private static double[] slopeWeights(double[] ages) {
        double[] weights = fading(ages, TREND_AGE);
        double centre = Vectors.dot(weights, ages);
        double variance = Vectors.dot(weights, Vectors.of(ages.length, at -> Math.pow(ages[at] - centre, 2)));
        return Vectors.of(ages.length, at -> weights[at] * (centre - ages[at]) / (variance + Math.ulp(1f)));
    }
}
