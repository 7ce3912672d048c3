package io.copse.partitioning.encode;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Spread;
import java.util.Arrays;

/**
 * A category, where "missing" is one more level if training had it. A few levels get an indicator each. Many levels
 * share one coordinate, their shrunken mean label (Micci-Barreca, "A Preprocessing Scheme for High-Cardinality
 * Categorical Attributes in Classification and Prediction Problems", 2001), so that levels that behave alike lie close.
 *
 * @param places the coordinates of each level in turn, then of "missing", then of an unknown level
 * @param foldPlaces for training only: the places as they would be without each fold's rows, or nothing. A rare level's
 *     mean would otherwise give a row's own label away, and leave-one-out errors would look too small.
 */
record CategoryAxis(int width, boolean knowsMissing, double[] places, double[][] foldPlaces) implements Axis {
    private static final int MOST_INDICATORS = 6;
    private static final int FOLDS = 5;

    /** From this many sampled rows on, a level keeps one place, so that experts can recognise it exactly. */
    private static final int COMMON_LEVEL_ROWS = 50;

    /** A level's mean is shrunk as if it had this many more rows with the overall mean label. */
    private static final double PRIOR_ROWS = 5;

    static CategoryAxis of(Block sample, int feature, int levels, boolean hasMissing) {
        double[] codes = sample.rows().points().column(feature);
        int[] slots = Arrays.stream(codes)
                .mapToInt(code -> Double.isNaN(code) ? levels : (int) code)
                .toArray();
        int known = levels + (hasMissing ? 1 : 0);
        return known <= MOST_INDICATORS
                ? indicators(slots, levels, known, hasMissing)
                : meanLabels(sample, slots, levels, hasMissing);
    }

    private static CategoryAxis indicators(int[] slots, int levels, int known, boolean hasMissing) {
        int width = known <= 2 ? 1 : known;
        double[] places = new double[(levels + 2) * width];
        for (int level = 0; level < width; level++) {
            places[level * width + level] = 1;
        }
        for (int slot : slots) {
            if (slot < width) {
                places[(levels + 1) * width + slot] += 1.0 / slots.length;
            }
        }
        return new CategoryAxis(width, hasMissing, places, new double[0][]);
    }

    private static CategoryAxis meanLabels(Block sample, int[] slots, int levels, boolean hasMissing) {
        double[][] sums = new double[FOLDS + 1][levels + 2];
        int[][] counts = new int[FOLDS + 1][levels + 2];
        for (int row = 0; row < slots.length; row++) {
            int fold = foldOf(sample.hashes()[row]);
            sums[fold][slots[row]] += sample.rows().labels()[row];
            sums[FOLDS][slots[row]] += sample.rows().labels()[row];
            counts[fold][slots[row]]++;
            counts[FOLDS][slots[row]]++;
        }
        double[] means = Vectors.of(levels + 2, slot -> sums[FOLDS][slot] / (counts[FOLDS][slot] + PRIOR_ROWS));
        double deviation = Spread.of(
                        Arrays.stream(slots).mapToDouble(slot -> means[slot]).toArray())
                .deviation();
        double unit = deviation > 0 ? deviation : 1;
        double[][] foldPlaces = new double[FOLDS][levels + 2];
        for (int fold = 0; fold < FOLDS; fold++) {
            for (int slot = 0; slot < means.length; slot++) {
                double others = (sums[FOLDS][slot] - sums[fold][slot])
                        / (counts[FOLDS][slot] - counts[fold][slot] + PRIOR_ROWS);
                foldPlaces[fold][slot] = (counts[FOLDS][slot] < COMMON_LEVEL_ROWS ? others : means[slot]) / unit;
            }
        }
        return new CategoryAxis(
                1, hasMissing, Arrays.stream(means).map(mean -> mean / unit).toArray(), foldPlaces);
    }

    static CategoryAxis read(BinaryReader in) {
        CategoryAxis axis = new CategoryAxis(in.readInt(), in.readBoolean(), in.readDoubles(), new double[0][]);
        in.require(axis.width > 0 && axis.places.length / 2 >= axis.width, "a category without coordinates");
        return axis;
    }

    @Override
    public void write(BinaryWriter out) {
        out.writeInt(width);
        out.writeBoolean(knowsMissing);
        out.writeDoubles(places);
    }

    @Override
    public void place(double code, double[] coordinates, int at) {
        System.arraycopy(places, slotOf(code) * width, coordinates, at, width);
    }

    @Override
    public void placeForTraining(double code, long hash, double[] coordinates, int at) {
        double[] source = foldPlaces.length == 0 ? places : foldPlaces[foldOf(hash)];
        System.arraycopy(source, slotOf(code) * width, coordinates, at, width);
    }

    @Override
    public boolean isUnknown(double code) {
        return code == Feature.UNSEEN || (Double.isNaN(code) && !knowsMissing);
    }

    private int slotOf(double code) {
        int unknown = places.length / width - 1;
        return isUnknown(code) ? unknown : Double.isNaN(code) ? unknown - 1 : (int) code;
    }

    private static int foldOf(long hash) {
        return Math.floorMod(hash, FOLDS);
    }
}
