package io.copse.partitioning.encode;

import io.copse.kernels.data.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Sorts the values of one feature into slots, each of which has an effect. Missing values have the last slot. */
interface Slotting extends Serializable {
    int feature();

    int slots();

    int slotOf(double value);

    default int[] slotsOf(Points encoded) {
        int[] slots = new int[encoded.count()];
        for (int row = 0; row < slots.length; row++) {
            slots[row] = slotOf(encoded.get(row, feature()));
        }
        return slots;
    }

    /** A slot for each level of a category. */
    record ByLevel(int feature, int levels) implements Slotting {
        @Override
        public int slots() {
            return levels + 1;
        }

        @Override
        public int slotOf(double code) {
            return Double.isNaN(code) ? levels : (int) code;
        }
    }

    /** A slot for each of a number's ascending values. One that the sample lacks shares the last slot. */
    record ByCode(int feature, double[] codes) implements Slotting {
        @Override
        public int slots() {
            return codes.length + 1;
        }

        @Override
        public int slotOf(double value) {
            int position = CodeAxis.positionAmong(codes, value);
            return position < 0 ? codes.length : position;
        }
    }

    /** A slot for each part of a calendar cycle. */
    record ByCycle(int feature, CalendarCycle cycle) implements Slotting {
        @Override
        public int slots() {
            return cycle.parts + 1;
        }

        @Override
        public int slotOf(double time) {
            return cycle.partOf(time);
        }
    }

    /** A few bins of a number, with about equally many rows. */
    record ByQuantile(int feature, double[] edges) implements Slotting {
        private static final int BINS = 8;
        private static final int QUANTILE_ROWS = 1024;

        static ByQuantile of(int feature, double[] sampled) {
            double[] sorted = Arrays.stream(sampled)
                    .filter(value -> !Double.isNaN(value))
                    .limit(QUANTILE_ROWS)
                    .sorted()
                    .toArray();
            return new ByQuantile(
                    feature,
                    IntStream.range(1, sorted.length == 0 ? 1 : BINS)
                            .mapToDouble(bin -> sorted[bin * sorted.length / BINS])
                            .distinct()
                            .toArray());
        }

        @Override
        public int slots() {
            return edges.length + 2;
        }

        @Override
        public int slotOf(double value) {
            int bin = 0;
            for (double edge : edges) {
                bin += value > edge ? 1 : 0;
            }
            return Double.isNaN(value) ? edges.length + 1 : bin;
        }
    }
}
