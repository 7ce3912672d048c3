package io.copse.partitioning.specialist.cotrained;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Spread;
import io.copse.partitioning.table.Feature;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns a party's features into coordinates without looking at a label. A number is standardised, and a missing one is the
 * mean. A category has a coordinate for each level.
 *
 * @param levels of each feature; 0 for a number
 */
public record ViewEncoding(int[] levels, double[] centres, double[] spreads) implements Serializable {
    private static final int MOST_COORDINATES = 300;

    /** In deviations; its square must stay finite. */
    private static final double FARTHEST = 1e6;

    public static ViewEncoding of(List<Feature> features, Points rows) {
        List<Spread> spreads = IntStream.range(0, features.size())
                .mapToObj(feature -> Arrays.stream(rows.column(feature))
                        .filter(Double::isFinite)
                        .toArray())
                .map(values -> Spread.of(values.length == 0 ? new double[1] : values))
                .toList();
        ViewEncoding encoding = new ViewEncoding(
                features.stream().mapToInt(feature -> feature.levels().size()).toArray(),
                spreads.stream().mapToDouble(Spread::mean).toArray(),
                spreads.stream()
                        .mapToDouble(spread -> spread.deviation() > 0 ? spread.deviation() : 1)
                        .toArray());
        if (encoding.owners().length > MOST_COORDINATES) {
            throw new InvalidInputException("Co-training takes at most " + MOST_COORDINATES
                    + " numbers and levels of categories in all, and there are " + encoding.owners().length
                    + ". Leave out features, such as '"
                    + Collections.max(
                                    features,
                                    Comparator.comparingInt(
                                            feature -> feature.levels().size()))
                            .name() + "'.");
        }
        return encoding;
    }

    static ViewEncoding read(BinaryReader in) {
        int[] levels = in.readIndices(MOST_COORDINATES + 1);
        return new ViewEncoding(levels, in.readDoubles(levels.length), in.readDoubles(levels.length));
    }

    void write(BinaryWriter out) {
        out.writeInts(levels);
        out.writeDoubles(centres);
        out.writeDoubles(spreads);
    }

    /** The feature of each coordinate. */
    int[] owners() {
        return IntStream.range(0, levels.length)
                .flatMap(feature -> IntStream.generate(() -> feature).limit(Math.max(1, levels[feature])))
                .toArray();
    }

    public Points coordinates(Points encoded) {
        Points points = Points.zeros(encoded.count(), owners().length);
        for (int row = 0; row < points.count(); row++) {
            int first = 0;
            for (int feature = 0; feature < levels.length; feature++) {
                double value = encoded.get(row, feature);
                if (levels[feature] == 0) {
                    points.set(
                            row,
                            first,
                            Double.isNaN(value)
                                    ? 0
                                    : Math.max(
                                            -FARTHEST,
                                            Math.min(FARTHEST, (value - centres[feature]) / spreads[feature])));
                } else if (value >= 0 && value < levels[feature]) {
                    points.set(row, first + (int) value, 1);
                }
                first += Math.max(1, levels[feature]);
            }
        }
        return points;
    }
}
