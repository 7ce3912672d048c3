package io.copse.partitioning.series;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Quantity.Unit;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.temporal.Covariate;
import io.copse.kernels.temporal.Covariate.Shape;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Feature.Role;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which feature of a table is what.
 *
 * @param time -1 for a method that can do without
 * @param key the series column, or -1
 * @param calendar whether the time is a date or a timestamp
 * @param covariateFeatures the feature behind each covariate
 */
public record SeriesColumns(
        int width, int time, int key, boolean calendar, int[] covariateFeatures, List<Covariate> covariates)
        implements Serializable {

    /** A column with fewer values than this has no shape to speak of. */
    private static final int LEAST_VALUES_TO_BEND = 3;

    /** Numeric covariates get smooth effects unless there are more than {@code mostSmooth} covariates. */
    public static SeriesColumns of(TrainingTable table, int mostSmooth) {
        List<Feature> features = table.features();
        int time =
                IntStream.of(Feature.withRole(Role.TIME, features)).findFirst().orElse(-1);
        if (time >= 0 && features.get(time).isCategory()) {
            throw new InvalidInputException("Time column '" + features.get(time).name()
                    + "' holds text. Convert it to a number, a date or a timestamp.");
        }
        int[] used = IntStream.of(Feature.withRole(Role.COVARIATE, features))
                .filter(feature -> table.least()[feature] < table.greatest()[feature])
                .toArray();
        List<Covariate> covariates = Arrays.stream(used)
                .mapToObj(feature ->
                        new Covariate(features.get(feature).name(), shape(table, feature, used.length <= mostSmooth)))
                .toList();
        int key = IntStream.of(Feature.withRole(Role.SERIES, features))
                .findFirst()
                .orElse(-1);
        boolean calendar = time >= 0 && features.get(time).type() != Feature.Type.NUMBER;
        return new SeriesColumns(features.size(), time, key, calendar, used, covariates);
    }

    public static SeriesColumns read(BinaryReader in) {
        int width = in.readInt();
        int time = in.readInt();
        int key = in.readInt();
        in.require(time >= -1 && time < width && key >= -1 && key < width, "a column out of range");
        boolean calendar = in.readBoolean();
        int[] covariateFeatures = in.readIndices(width);
        List<Covariate> covariates = new ArrayList<>();
        while (covariates.size() < covariateFeatures.length) {
            covariates.add(Covariate.read(in));
        }
        return new SeriesColumns(width, time, key, calendar, covariateFeatures, covariates);
    }

    public void write(BinaryWriter out) {
        out.writeInt(width);
        out.writeInt(time);
        out.writeInt(key);
        out.writeBoolean(calendar);
        out.writeInts(covariateFeatures);
        covariates.forEach(covariate -> covariate.write(out));
    }

    /** The step of a forecast when the rows show none. */
    public double defaultStep() {
        return calendar ? Unit.DAY.seconds() : 1;
    }

    public SeriesColumns withoutKey() {
        return new SeriesColumns(width, time, -1, calendar, covariateFeatures, covariates);
    }

    public SeriesColumns withoutCovariates() {
        return new SeriesColumns(width, time, key, calendar, new int[0], List.of());
    }

    public boolean hasKey() {
        return key >= 0;
    }

    /** A point's series: 0 if there is only one, and negative if its key is missing or was not seen in training. */
    public int keyOf(Points points, int row) {
        double code = hasKey() ? points.get(row, key) : 0;
        return Double.isNaN(code) ? -1 : (int) code;
    }

    /** The pieces' rows by ascending time. Tied rows follow their hashes, so the order they came in does not matter. */
    Block sortByTime(List<Block> pieces) {
        Block merged = Block.merge(pieces, width);
        return merged.select(Indices.ascending(merged.rows().points().column(time)));
    }

    /** Each key's rows in the order that they have, by ascending key. */
    public List<Block> splitByKey(Block block) {
        double[] keys = hasKey() ? block.rows().points().column(key) : new double[block.count()];
        int[] order = Indices.ascending(keys);
        List<Block> series = new ArrayList<>();
        for (int from = 0, to = 1; to <= order.length; to++) {
            if (to == order.length || keys[order[to]] != keys[order[from]]) {
                series.add(block.select(Arrays.copyOfRange(order, from, to)));
                from = to;
            }
        }
        return series;
    }

    /** Points as a kernel takes them: the time since an origin, then the covariates. */
    public Points forKernel(Points points, double origin) {
        Points moved = Points.zeros(points.count(), 1 + covariateFeatures.length);
        for (int row = 0; row < points.count(); row++) {
            moved.set(row, 0, points.get(row, time) - origin);
            for (int covariate = 0; covariate < covariateFeatures.length; covariate++) {
                moved.set(row, 1 + covariate, points.get(row, covariateFeatures[covariate]));
            }
        }
        return moved;
    }

    private static Shape shape(TrainingTable table, int feature, boolean smooth) {
        if (table.features().get(feature).isCategory()) {
            return Shape.LEVELS;
        }
        long values = Arrays.stream(table.sample().rows().points().column(feature))
                .filter(value -> !Double.isNaN(value))
                .distinct()
                .limit(LEAST_VALUES_TO_BEND)
                .count();
        return smooth && values == LEAST_VALUES_TO_BEND ? Shape.SMOOTH : Shape.LINEAR;
    }

    /** With only these of the covariates, by their places among them. */
    public SeriesColumns withCovariates(int[] kept) {
        return new SeriesColumns(
                width,
                time,
                key,
                calendar,
                Indices.select(covariateFeatures, kept),
                Arrays.stream(kept).mapToObj(covariates::get).toList());
    }
}
