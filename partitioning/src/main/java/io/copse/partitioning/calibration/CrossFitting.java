package io.copse.partitioning.calibration;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.partitioning.table.Block;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Predicts held-out rows by calibrations that did not see them, so that their coverage is measured and not forced. */
public final class CrossFitting {
    private static final int PARTS = 4;

    private CrossFitting() {}

    /** Each row as predicted by what {@code calibrate} makes of the other parts, or by {@code whole} if they are empty. */
    public static LatentGaussians predict(
            HeldOut rows, Calibration whole, Function<HeldOut, Calibration> calibrate, int threads) {
        boolean hashed = Arrays.stream(rows.hashes()).anyMatch(hash -> hash != 0);
        int[] partOf = IntStream.range(0, rows.count())
                .map(row -> hashed ? Block.foldOf(rows.hashes()[row], PARTS) : row % PARTS)
                .toArray();
        int[][] members = Indices.group(partOf, PARTS);
        List<LatentGaussians> parts = Parallel.map(threads, PARTS, part -> {
            int[] others = IntStream.range(0, rows.count())
                    .filter(row -> partOf[row] != part)
                    .toArray();
            Calibration calibration =
                    others.length == 0 || members[part].length == 0 ? whole : calibrate.apply(rows.select(others));
            return calibration.applyTo(rows.select(members[part]));
        });
        LatentGaussians predicted = LatentGaussians.zeros(rows.count());
        for (int part = 0; part < PARTS; part++) {
            for (int at = 0; at < members[part].length; at++) {
                predicted.mean()[members[part][at]] = parts.get(part).mean()[at];
                predicted.variance()[members[part][at]] = parts.get(part).variance()[at];
                predicted.noise()[members[part][at]] = parts.get(part).noise()[at];
            }
        }
        return predicted;
    }
}
