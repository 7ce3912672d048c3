package io.copse.partitioning.specialist.forest;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.specialist.forest.ForestSampler;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;
import java.util.List;

/**
 * Columns of level numbers that follow the usual coordinates, so that a tree can cut a category into any two sets.
 * Three levels need none, as their indicators already allow every cut. Nor do very many: a random set of them is of no
 * use, and their coordinate orders them by their effect.
 *
 * @param features the categories that have such a column
 */
record LevelColumns(int[] features) {
    private static final int LEAST_LEVELS = 4;
    private static final int MISSING_LEVEL = ForestSampler.UNKNOWN_LEVEL - 1;

    static LevelColumns of(List<Feature> features) {
        return new LevelColumns(Arrays.stream(Feature.byName(features))
                .filter(feature -> {
                    int levels = features.get(feature).levels().size();
                    return levels >= LEAST_LEVELS && levels <= MISSING_LEVEL;
                })
                .toArray());
    }

    static LevelColumns read(BinaryReader in, Coordinates coordinates) {
        return new LevelColumns(in.readIndices(coordinates.features()));
    }

    void write(BinaryWriter out) {
        out.writeInts(features);
    }

    /** Each row's coordinates, and then its level numbers. */
    Points append(Points placed, Points encoded) {
        int width = placed.dimensions();
        Points joined = Points.zeros(placed.count(), width + features.length);
        for (int row = 0; row < placed.count(); row++) {
            System.arraycopy(placed.values(), row * width, joined.values(), row * joined.dimensions(), width);
            for (int i = 0; i < features.length; i++) {
                joined.set(row, width + i, levelOf(encoded.get(row, features[i])));
            }
        }
        return joined;
    }

    /** Adds up a quantity over all columns of each feature. */
    double[] sumByFeature(double[] byColumn, Coordinates coordinates) {
        double[] sums = coordinates.sumByFeature(Arrays.copyOf(byColumn, coordinates.dimensions()));
        for (int i = 0; i < features.length; i++) {
            sums[features[i]] += byColumn[coordinates.dimensions() + i];
        }
        return sums;
    }

    private static double levelOf(double code) {
        if (Double.isNaN(code)) {
            return MISSING_LEVEL;
        }
        return code == Feature.UNSEEN ? ForestSampler.UNKNOWN_LEVEL : code;
    }
}
