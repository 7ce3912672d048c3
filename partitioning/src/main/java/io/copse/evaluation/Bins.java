package io.copse.evaluation;

import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Sums by the value of a number, in bounded memory. Values are told apart exactly until there are too many, and then by ever fewer
 * of their leading bits, so the bins do not depend on the order of the rows.
 */
final class Bins implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int MOST = 8192;

    private Map<Long, Bin> byKey = new HashMap<>();
    private int droppedBits;

    /** The values that fell in a bin, and what was added for them. */
    @SuppressWarnings("ArrayRecordComponent")
    record Bin(double least, double greatest, double[] sums) implements Serializable {
        Bin plus(Bin other) {
            return new Bin(
                    Math.min(least, other.least),
                    Math.max(greatest, other.greatest),
                    Vectors.plus(sums, 1, other.sums));
        }
    }

    void add(double value, double... sums) {
        add(new Bin(value + 0.0, value + 0.0, sums));
    }

    void merge(Bins other) {
        while (droppedBits < other.droppedBits) {
            coarsen();
        }
        other.byKey.values().forEach(this::add);
    }

    List<Bin> ascending() {
        return byKey.values().stream()
                .sorted(Comparator.comparingDouble(Bin::least))
                .toList();
    }

    /** At most so many runs of neighbours, with about equal totals of the first sum. */
    List<Bin> bands(int count) {
        List<Bin> bins = ascending();
        double total = bins.stream().mapToDouble(bin -> bin.sums[0]).sum();
        Map<Integer, Bin> bands = new TreeMap<>();
        double before = 0;
        for (Bin bin : bins) {
            bands.merge(Math.min(count - 1, (int) (count * (before + bin.sums[0] / 2) / total)), bin, Bin::plus);
            before += bin.sums[0];
        }
        return List.copyOf(bands.values());
    }

    private void add(Bin bin) {
        put(bin);
        while (byKey.size() > MOST) {
            coarsen();
        }
    }

    private void coarsen() {
        Map<Long, Bin> finer = byKey;
        byKey = new HashMap<>();
        droppedBits++;
        finer.values().forEach(this::put);
    }

    private void put(Bin bin) {
        byKey.merge(Double.doubleToLongBits(bin.least) >>> droppedBits, bin, Bin::plus);
    }
}
