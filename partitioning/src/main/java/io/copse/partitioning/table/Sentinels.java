package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.Tables.LEAST_OTHER_VALUES;
import static io.copse.kernels.Defaults.Tables.LEAST_SENTINEL_GAP;
import static io.copse.kernels.Defaults.Tables.MOST_SENTINELS;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.settings.Notes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Values such as 999999999 that stand for "unknown", and are read as missing in training and in queries. Taken as they
 * are, they would squeeze all other values of their feature into one point.
 *
 * @param low by feature, the greatest sentinel below its values; NaN if it has none, as in {@code high}
 */
public record Sentinels(double[] low, double[] high) implements Serializable {
    private static final int MOST_NAMED = 8;

    public static Sentinels none(int features) {
        return new Sentinels(Vectors.filled(features, Double.NaN), Vectors.filled(features, Double.NaN));
    }

    /** Finds them among the sample's values and the whole table's extremes, and names them in a warning. */
    static Sentinels find(
            List<Feature> features, Constraints constraints, Rows sample, TableStatistics statistics, Notes notes) {
        Sentinels found = none(features.size());
        List<String> named = new ArrayList<>();
        for (int feature = 0; feature < features.size(); feature++) {
            // A monotone effect holds however far out a value lies.
            if (features.get(feature).type() != Feature.Type.NUMBER
                    || constraints.directionOf(features.get(feature)) != 0) {
                continue;
            }
            double[] column = sample.points().column(feature);
            double[] values = Vectors.distinct(DoubleStream.concat(
                            Arrays.stream(column),
                            DoubleStream.of(statistics.least[feature], statistics.greatest[feature]))
                    .filter(Double::isFinite));
            int[] ends = ordinaryEnds(values, column, sample.labels());
            for (int at = 0; at < values.length; at++) {
                if (at < ends[0] || at > ends[1]) {
                    found.low[feature] = at == ends[0] - 1 ? values[at] : found.low[feature];
                    found.high[feature] = at == ends[1] + 1 ? values[at] : found.high[feature];
                    named.add(WildLabels.number(values[at]) + " in '"
                            + features.get(feature).name() + "'");
                }
            }
        }
        if (!named.isEmpty()) {
            notes.warn("Read as missing, since it lies far beyond all other values of its feature: "
                    + named.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                    + (named.size() > MOST_NAMED ? ", and more" : "")
                    + ". If it is real, give the feature's logarithm instead.");
        }
        return found;
    }

    public static Sentinels read(BinaryReader in, int features) {
        return new Sentinels(in.readDoubles(features), in.readDoubles(features));
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(low);
        out.writeDoubles(high);
    }

    public boolean isEmpty() {
        return DoubleStream.concat(Arrays.stream(low), Arrays.stream(high)).allMatch(Double::isNaN);
    }

    /** The value, or NaN if it is a sentinel or lies beyond one. */
    public double blanked(int feature, double value) {
        return value <= low[feature] || value >= high[feature] ? Double.NaN : value;
    }

    Block blanked(Block block) {
        Points given = block.rows().points();
        double[] values = Vectors.of(given.values().length, at -> blanked(at % low.length, given.values()[at]));
        return new Block(block.rows().at(new Points(values, given.count(), given.dimensions())), block.hashes());
    }

    /** The positions, among a feature's ascending values, of the least and the greatest that are no sentinels. */
    private static int[] ordinaryEnds(double[] values, double[] column, double[] labels) {
        for (int first = MOST_SENTINELS; first >= 0; first--) {
            for (int last = values.length - 1 - MOST_SENTINELS; last < values.length; last++) {
                if (last - first + 1 < LEAST_OTHER_VALUES || last - first + 1 == values.length) {
                    continue;
                }
                double gap = LEAST_SENTINEL_GAP * (values[last] - values[first]);
                if ((first == 0 || values[first - 1] < values[first] - gap)
                        && (last == values.length - 1 || values[last + 1] > values[last] + gap)
                        && othersHaveOrdinaryLabels(values[first], values[last], column, labels)) {
                    return new int[] {first, last};
                }
            }
        }
        return new int[] {0, values.length - 1};
    }

    /** A giant whose label is giant too is real. */
    private static boolean othersHaveOrdinaryLabels(double least, double greatest, double[] column, double[] labels) {
        IntPredicate outside = row -> column[row] < least || column[row] > greatest;
        DoubleSummaryStatistics range = IntStream.range(0, column.length)
                .filter(outside.negate())
                .mapToDouble(row -> labels[row])
                .summaryStatistics();
        double width = range.getMax() - range.getMin();
        return IntStream.range(0, column.length)
                .filter(outside)
                .allMatch(row -> labels[row] >= range.getMin() - width && labels[row] <= range.getMax() + width);
    }
}
