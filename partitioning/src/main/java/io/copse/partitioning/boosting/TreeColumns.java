package io.copse.partitioning.boosting;

import static io.copse.kernels.Defaults.Boosting.COMMON_ROWS;
import static io.copse.kernels.Defaults.Boosting.COUNT_BINS;
import static io.copse.kernels.Defaults.Boosting.EFFECT_BINS;

import io.copse.kernels.Rule;
import io.copse.kernels.boosting.Bins;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Spread;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What the trees may cut: the coordinates, and for each category that has only its effect there, its level's rank and how
 * common that is. A common level is known by its rank alone, which is the same in all its rows. Its cross-fitted effect
 * differs from fold to fold, and trees that fit closely would take that for signal.
 *
 * @param effects the coordinates that are such effects
 * @param counts for each of those categories, the sampled rows of each level
 * @param ranks of each common level by its effect, from 1; 0 for a rare one
 */
record TreeColumns(int[] effects, int[] categories, double[][] counts, int[][] ranks) implements Serializable {

    static TreeColumns of(TrainingTable table, Coordinates coordinates, Objective scale) {
        // Of two outcomes, it is the rows of the rarer one that tell a level's effect.
        double share = scale == Objective.LOGISTIC
                        && categoryEffects(coordinates).length > 0
                        && Rule.RARE_OUTCOME_LEVELS.isOn()
                ? Spread.of(table.sample().rows().labels()).mean()
                : 0.5;
        double commonRows = COMMON_ROWS / (2 * Math.min(share, 1 - share));
        int[] effects = categoryEffects(coordinates);
        int[] categories = Indices.select(coordinates.units(table.labelScale()).featureOf(), effects);
        double[][] counts = new double[categories.length][];
        for (int at = 0; at < categories.length; at++) {
            counts[at] =
                    new double[table.features().get(categories[at]).levels().size()];
            for (double code : table.sample().rows().points().column(categories[at])) {
                if (code >= 0) {
                    counts[at][(int) code]++;
                }
            }
        }
        int[][] ranks = IntStream.range(0, effects.length)
                .mapToObj(at -> ranks(table, coordinates, categories[at], effects[at], counts[at], commonRows))
                .toArray(int[][]::new);
        return new TreeColumns(effects, categories, counts, ranks);
    }

    private static int[] ranks(
            TrainingTable table,
            Coordinates coordinates,
            int category,
            int effect,
            double[] counts,
            double commonRows) {
        int[] common = IntStream.range(0, counts.length)
                .filter(level -> counts[level] >= commonRows && Rule.LEVEL_RANKS.isOn())
                .toArray();
        Points levels = table.sample().rows().points().select(new int[common.length]);
        IntStream.range(0, common.length).forEach(at -> levels.set(at, category, common[at]));
        int[] ascending = Indices.ascending(coordinates.ofQueries(levels).column(effect));
        int[] ranks = new int[counts.length];
        IntStream.range(0, common.length).forEach(at -> ranks[common[ascending[at]]] = at + 1);
        return ranks;
    }

    /** Effects and linear models' scores get a line as well, since steps would leave much of a strong one unexplained. */
    static int[] linear(TrainingTable table, Coordinates coordinates) {
        int[] featureOf = coordinates.units(table.labelScale()).featureOf();
        return IntStream.range(0, coordinates.dimensions())
                .filter(at -> (coordinates.isEffect(at) && Rule.EFFECT_LINE.isOn())
                        || table.features().get(featureOf[at]).role() == Feature.Role.SCORE)
                .toArray();
    }

    private static int[] categoryEffects(Coordinates coordinates) {
        return IntStream.range(0, coordinates.dimensions())
                .filter(coordinates::isCategoryEffect)
                .toArray();
    }

    static TreeColumns read(BinaryReader in, Coordinates coordinates) {
        int[] categories = in.readIndices(coordinates.features());
        double[][] counts =
                Arrays.stream(categories).mapToObj(category -> in.readDoubles()).toArray(double[][]::new);
        int[][] ranks =
                Arrays.stream(categories).mapToObj(category -> in.readInts()).toArray(int[][]::new);
        return new TreeColumns(categoryEffects(coordinates), categories, counts, ranks);
    }

    void write(BinaryWriter out) {
        out.writeInts(categories);
        Arrays.stream(counts).forEach(out::writeDoubles);
        Arrays.stream(ranks).forEach(out::writeInts);
    }

    int width(Coordinates coordinates) {
        return coordinates.dimensions() + 2 * categories.length;
    }

    int[] mostBins(Coordinates coordinates) {
        int added = coordinates.dimensions();
        return IntStream.range(0, width(coordinates))
                .map(column -> column >= added
                        ? ((column - added) % 2 == 0 ? Bins.MOST_BINS : Rule.LEVEL_COUNTS.isOn() ? COUNT_BINS : 1)
                        : coordinates.isEffect(column) ? EFFECT_BINS : Bins.MOST_BINS)
                .toArray();
    }

    int[] featureOf(Coordinates coordinates, LabelScale scale) {
        return IntStream.concat(
                        Arrays.stream(coordinates.units(scale).featureOf()),
                        Arrays.stream(categories).flatMap(feature -> IntStream.of(feature, feature)))
                .toArray();
    }

    Points ofQueries(Points encoded, Coordinates coordinates) {
        return append(coordinates.ofQueries(encoded), encoded, coordinates);
    }

    Block ofTrainingRows(Block block, Coordinates coordinates) {
        return new Block(
                block.rows()
                        .at(append(
                                coordinates.ofTrainingRows(block).points(),
                                block.rows().points(),
                                coordinates)),
                block.hashes());
    }

    /**
     * A missing number stands at the median, and often means "none" or "too little to measure". So its flag also ranks the other values,
     * the least next to it, and one split can take both. All stay below the flag's own border of a half.
     */
    private static double belowMissing(double standardised) {
        return -Math.PI - Math.atan(standardised);
    }

    private Points append(Points placed, Points encoded, Coordinates coordinates) {
        int[] flags = IntStream.range(0, placed.dimensions())
                .filter(coordinates::isMissingFlag)
                .toArray();
        int width = placed.dimensions();
        Points joined = Points.zeros(placed.count(), width + 2 * categories.length);
        for (int row = 0; row < placed.count(); row++) {
            System.arraycopy(placed.values(), row * width, joined.values(), row * joined.dimensions(), width);
            for (int flag : flags) {
                joined.set(row, flag, placed.get(row, flag) > 0 ? 1 : belowMissing(placed.get(row, flag - 1)));
            }
            for (int at = 0; at < categories.length; at++) {
                double code = encoded.get(row, categories[at]);
                double count = code >= 0 && code < counts[at].length ? counts[at][(int) code] : 0;
                if (count > 0 && ranks[at][(int) code] > 0) {
                    joined.set(row, effects[at], 0);
                    joined.set(row, width + 2 * at, ranks[at][(int) code]);
                }
                joined.set(row, width + 2 * at + 1, count);
            }
        }
        return joined;
    }
}
