package io.copse.partitioning.ensemble;

import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.table.Block;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds held-out rows in the sample, whose hashes ascend. */
record SampleIndex(Block sample) {
    /** Those that the sample has: all, unless the table is very wide. */
    HeldOut known(HeldOut heldOut) {
        return heldOut.select(IntStream.range(0, heldOut.count())
                .filter(row -> find(heldOut.hashes()[row]) >= 0)
                .toArray());
    }

    Block rowsOf(HeldOut known) {
        return sample.select(Arrays.stream(known.hashes()).mapToInt(this::find).toArray());
    }

    /** Negative if the sample lacks the row. */
    int find(long hash) {
        return Arrays.binarySearch(sample.hashes(), hash);
    }
}
