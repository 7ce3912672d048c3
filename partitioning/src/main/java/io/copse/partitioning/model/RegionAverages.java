package io.copse.partitioning.model;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Normal;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.kernels.linalg.Matrix;
import io.copse.partitioning.settings.Bounds;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.table.QueryRow;
import io.copse.partitioning.table.RawValues;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Block kriging: the distribution of the label's weighted average over the rows of each region. Each row keeps its
 * predicted mean and variances. The latent errors are correlated as in {@link JointSamples}, and the noise is not.
 */
public final class RegionAverages {
    /** Up to so many rows of a region, every pair's correlation is worked out. */
    private static final int PAIRED_ROWS = 1000;

    /** A larger region's mean correlation is estimated from so many samples of that size. */
    private static final int SAMPLES = 8;

    private static final int SHARE_ROWS = 8192;

    /** Its key is empty if it is of all rows. */
    public record Region(String key, int rows, double mean, double variance, double lower, double upper) {}

    private final Model model;
    private final IntFunction<Shard> shards;
    private final Points queries;
    private final List<PredictiveDistribution> marginals;

    private RegionAverages(Model model, IntFunction<Shard> shards, Points queries) {
        this.model = model;
        this.shards = shards;
        this.queries = queries;
        marginals = Parallel.map(
                threads(),
                (queries.count() + SHARE_ROWS - 1) / SHARE_ROWS,
                share -> model.answer(
                                queries.select(IntStream.range(
                                                share * SHARE_ROWS, Math.min(queries.count(), (share + 1) * SHARE_ROWS))
                                        .toArray()),
                                shards,
                                false)
                        .total());
    }

    /**
     * The regions in the order of their first rows.
     *
     * @param rows each holds the features, then its region, and then its weight
     * @param by the name of the regions' column; empty for one region of all rows
     * @param weight the name of the weights' column; empty for equal weights
     */
    public static List<Region> of(
            Model model,
            IntFunction<Shard> shards,
            int count,
            IntFunction<QueryRow> rows,
            String by,
            String weight,
            double level) {
        if (!model.classes().isEmpty()) {
            throw new InvalidInputException(
                    "The model predicts classes, which have no average. Average its probabilities instead.");
        }
        if (!(level > 0 && level < 1)) {
            throw new InvalidInputException(
                    "The interval's level is " + level + "; give a probability between 0 and 1, such as 0.95.");
        }
        if (count == 0) {
            throw new InvalidInputException("There are no rows to average. Give a row for each cell of the region.");
        }
        int features = model.features().size();
        Map<String, IntStream.Builder> members = new LinkedHashMap<>();
        double[] weights = new double[count];
        for (int row = 0; row < count; row++) {
            String key = by.isEmpty() ? "" : RawValues.level(rows.apply(row).get(features));
            if (key == null) {
                throw new InvalidInputException("Column '" + by + "' has no value in row " + (row + 1)
                        + ". Give each row its region, or leave out the rows that have none.");
            }
            Object given =
                    weight.isEmpty() ? Double.valueOf(1) : rows.apply(row).get(features + 1);
            weights[row] = RawValues.numberOrNaN(given);
            if (!(weights[row] >= 0 && weights[row] <= Limits.MAGNITUDE)) {
                throw new InvalidInputException("Column '" + weight + "' holds " + (given == null ? "no value" : given)
                        + " in row " + (row + 1) + ". Give each row a weight of 0 or more, such as its area.");
            }
            members.computeIfAbsent(key, first -> IntStream.builder()).add(row);
        }
        RegionAverages averages =
                new RegionAverages(model, shards, model.encoder().encodeAll(count, rows, false));
        List<Map.Entry<String, IntStream.Builder>> regions = List.copyOf(members.entrySet());
        return Parallel.map(threads(), regions.size(), at -> {
            String key = regions.get(at).getKey();
            int[] own = regions.get(at).getValue().build().toArray();
            double total = Arrays.stream(own).mapToDouble(row -> weights[row]).sum();
            if (total == 0) {
                throw new InvalidInputException("Column '" + weight + "' is 0 in every row"
                        + (by.isEmpty() ? "" : " of region '" + key + "'") + ". Give some row a weight.");
            }
            return averages.region(key, own, Vectors.of(own.length, index -> weights[own[index]] / total), level);
        });
    }

    private Region region(String key, int[] rows, double[] shares, double level) {
        double mean = 0;
        double ownVariance = 0;
        double[] deviations = new double[rows.length];
        for (int at = 0; at < rows.length; at++) {
            PredictiveDistribution marginal = marginals.get(rows[at] / SHARE_ROWS);
            int row = rows[at] % SHARE_ROWS;
            mean += shares[at] * marginal.mean(row);
            ownVariance += shares[at] * shares[at] * marginal.variance(row);
            deviations[at] = shares[at] * Math.sqrt(marginal.latentVariance(row));
        }
        double variance = Math.max(0, ownVariance + pairs(deviations) * meanCorrelation(rows, deviations));
        double reach = Normal.quantile((1 + level) / 2) * Math.sqrt(variance);
        Bounds bounds = Bounds.in(model.reading());
        return new Region(key, rows.length, mean, variance, bounds.clamp(mean - reach), bounds.clamp(mean + reach));
    }

    /**
     * Over the pairs of different rows, each weighted by the product of their deviations. A large region's rows are
     * sampled in proportion to theirs, so that none that matters much is missed (Horvitz and Thompson, 1952).
     */
    private double meanCorrelation(int[] rows, double[] deviations) {
        boolean sampled = rows.length > PAIRED_ROWS;
        double step = Arrays.stream(deviations).sum() / PAIRED_ROWS;
        double covariance = 0;
        double pairs = 0;
        for (int sample = 0; sample < (sampled ? SAMPLES : 1); sample++) {
            Random random = new Random(Hashes.combine(0, sample));
            int[] taken = IntStream.range(0, rows.length)
                    .filter(at -> deviations[at] > (sampled ? step * random.nextDouble() : 0))
                    .toArray();
            double[] scaled = Vectors.of(taken.length, at -> Math.max(deviations[taken[at]], sampled ? step : 0));
            covariance += covarianceOfPairs(queries.select(Indices.select(rows, taken)), scaled);
            pairs += pairs(scaled);
        }
        double mean = pairs > 0 ? covariance / pairs : 0;
        return sampled ? Math.max(0, mean) : mean;
    }

    private double covarianceOfPairs(Points some, double[] deviations) {
        DoubleAdder sum = new DoubleAdder();
        model.head().forEachShard(some, (shard, asked) -> {
            Matrix correlation = shards.apply(shard)
                    .correlation(some.select(asked), model.calibration().blend())
                    .orElseThrow(
                            () -> new InvalidInputException(
                                    "This '" + model.summary().expert()
                                            + "' model cannot tell how its errors are correlated, which an average needs."
                                            + " Train a map, with expert 'auto', a place (spaceCols, --space) and no exposure."));
            double[] own = Indices.select(deviations, asked);
            sum.add(Vectors.dot(own, correlation.times(own)) - Vectors.dot(own, own));
        });
        return sum.sum();
    }

    /** The sum of the products of every two different values, in both orders. */
    private static double pairs(double[] values) {
        return Math.pow(Arrays.stream(values).sum(), 2) - Vectors.dot(values, values);
    }

    private static int threads() {
        return Runtime.getRuntime().availableProcessors();
    }
}
