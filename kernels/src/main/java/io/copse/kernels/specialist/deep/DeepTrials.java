package io.copse.kernels.specialist.deep;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.Normal;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Rows that were predicted by fits without them. A fitted path bends to every row, so leaving one out under that path is too easy, and
 * the posterior given the path is too sure.
 *
 * @param rows which of the series' they are
 * @param widening the factor on all variances that makes their 95% intervals hold; at least 1
 */
public record DeepTrials(int[] rows, LatentGaussians predicted, double widening) {
    private static final int FOLDS = 5;

    /** Further folds are skipped once so many rows have been predicted. */
    private static final int ENOUGH_ROWS = 400;

    static final int FEWEST_ROWS = 20;

    private static final double LEVEL = 0.95;

    /** Uses only the rows that are listed, in ascending order. */
    static DeepTrials run(Rows series, int[] among, Function<Rows, DeepPosterior> fit) {
        // Dealt by hash, since every fifth row would never test a gap of two.
        int[] dealt = Indices.select(
                among,
                Indices.ascending(IntStream.range(0, among.length)
                        .mapToLong(at -> Hashes.combine(FOLDS, at))
                        .toArray()));
        int size = (among.length + FOLDS - 1) / FOLDS;
        int[] rows = Arrays.copyOf(dealt, Math.min(among.length, size * ((ENOUGH_ROWS + size - 1) / size)));
        LatentGaussians predicted = LatentGaussians.zeros(rows.length);
        for (int first = 0; first < rows.length; first += size) {
            int[] hidden = Arrays.copyOfRange(rows, first, Math.min(rows.length, first + size));
            int[] seen = IntStream.concat(
                            Arrays.stream(dealt, 0, first), Arrays.stream(dealt, first + hidden.length, dealt.length))
                    .sorted()
                    .toArray();
            LatentGaussians part = fit.apply(series.select(seen))
                    .signal(series.points().select(hidden).column(Sampling.TIME));
            System.arraycopy(part.mean(), 0, predicted.mean(), first, hidden.length);
            System.arraycopy(part.variance(), 0, predicted.variance(), first, hidden.length);
            System.arraycopy(part.noise(), 0, predicted.noise(), first, hidden.length);
        }
        double[] scores = Vectors.of(
                rows.length,
                at -> Math.pow(series.labels()[rows[at]] - predicted.mean()[at], 2)
                        / (predicted.variance()[at] + predicted.noise()[at] / series.weights()[rows[at]]));
        Arrays.sort(scores);
        double edge = Math.pow(Normal.quantile((1 + LEVEL) / 2), 2);
        // The shortfall must be more than a standard error, so that a model which is right is seldom widened.
        boolean narrow = scores[(int) (LEVEL * rows.length - Math.sqrt(LEVEL * (1 - LEVEL) * rows.length))] > edge;
        return new DeepTrials(rows, predicted, narrow ? scores[(int) (LEVEL * rows.length)] / edge : 1);
    }

    /** The widened predictions of some of the {@link #rows}, by their positions there. */
    public LatentGaussians widened(int[] positions) {
        LatentGaussians some = LatentGaussians.zeros(positions.length);
        for (int at = 0; at < positions.length; at++) {
            some.mean()[at] = predicted.mean()[positions[at]];
            some.variance()[at] = widening * predicted.variance()[positions[at]];
            some.noise()[at] = widening * predicted.noise()[positions[at]];
        }
        return some;
    }
}
