package io.copse.kernels.drivers;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A block's level, drawn towards what its neighbours and its whole series suggest. A short block's own rows would move its level to fit whatever effects they were given, and so flatter those.
 */
final class NeighbourLevels {
    /** A block's own level counts as much as its neighbours' word once it has so many rows. */
    private static final double EVEN_ROWS = 25;

    private NeighbourLevels() {}

    /** On the scale of the effects: a series' level, and by how much each row's block and that block's neighbours depart from it. */
    private record Departures(double whole, double[] own, double[] nearby) {
        static Departures of(DrivenRows series, double[] effects) {
            DoubleUnaryOperator link = level -> series.multiplies() ? Math.log(level) : level;
            double whole = link.applyAsDouble(series.levels(
                            effects,
                            new Blocks(
                                    new int[] {0, series.count()},
                                    series.blocks().folds()))[0]);
            double[] own = Arrays.stream(series.levels(effects, series.blocks()))
                    .map(level -> link.applyAsDouble(level) - whole)
                    .toArray();
            double[] nearby = new double[own.length];
            int[] starts = series.blocks().starts();
            for (int block = 0; block < series.blocks().count(); block++) {
                Arrays.fill(
                        nearby,
                        starts[block],
                        starts[block + 1],
                        IntStream.of(starts[block] - 1, starts[block + 1])
                                .filter(row -> row >= 0 && row < own.length)
                                .mapToDouble(row -> own[row])
                                .average()
                                .orElse(0));
            }
            return new Departures(whole, own, nearby);
        }
    }

    /** For each series and row, given the series' effects. */
    static List<double[]> of(List<DrivenRows> series, List<double[]> effects) {
        List<Departures> all = IntStream.range(0, series.size())
                .mapToObj(at -> Departures.of(series.get(at), effects.get(at)))
                .toList();
        double slope = all.stream()
                        .mapToDouble(each -> Vectors.dot(each.own, each.nearby))
                        .sum()
                / (all.stream()
                                .mapToDouble(each -> Vectors.dot(each.nearby, each.nearby))
                                .sum()
                        + Double.MIN_NORMAL);
        double persistence = Math.max(0, Math.min(1, slope));
        return IntStream.range(0, all.size())
                .mapToObj(at -> {
                    Departures each = all.get(at);
                    double ownShare = 1
                            / (1
                                    + Math.pow(
                                            EVEN_ROWS
                                                    * series.get(at).blocks().count()
                                                    / series.get(at).count(),
                                            2));
                    return Vectors.of(each.own.length, row -> {
                        double level =
                                each.whole + ownShare * each.own[row] + (1 - ownShare) * persistence * each.nearby[row];
                        return series.get(at).multiplies() ? Math.exp(level) : level;
                    });
                })
                .toList();
    }
}
