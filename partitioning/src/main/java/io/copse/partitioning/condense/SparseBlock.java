package io.copse.partitioning.condense;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.SparseRows;
import io.copse.partitioning.engine.Distributed;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sparse training rows in transit.
 *
 * @param hashes of each row's whole content. Its fold, though, follows from its group or its inputs, and never from its label.
 */
record SparseBlock(SparseRows rows, double[] labels, double[] weights, long[] hashes) implements Serializable {
    static final SparseBlock EMPTY = new SparseBlock(SparseRows.NONE, new double[0], new double[0], new long[0]);

    /** All rows by ascending hash, whatever order they came in. */
    static SparseBlock merge(List<SparseBlock> parts) {
        SparseBlock all = new SparseBlock(
                SparseRows.concat(parts.stream().map(SparseBlock::rows).toList()),
                parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.labels))
                        .toArray(),
                parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.weights))
                        .toArray(),
                parts.stream().flatMapToLong(part -> Arrays.stream(part.hashes)).toArray());
        return all.select(Indices.ascending(all.hashes));
    }

    /** The distinct rows of lowest hash, until they have so many entries. The sample of two samples is that of all their rows. */
    SparseBlock sample(int entries) {
        IntStream.Builder taken = IntStream.builder();
        int[] order = Indices.ascending(hashes);
        for (int at = 0, held = 0; at < order.length && held < entries; at++) {
            if (at == 0 || hashes[order[at]] != hashes[order[at - 1]]) {
                taken.add(order[at]);
                held += size(order[at]);
            }
        }
        return select(taken.build().toArray());
    }

    /** In entries. A row's label, weight and hash take the room of two. */
    int size(int row) {
        return rows.entries(row) + 2;
    }

    int count() {
        return labels.length;
    }

    SparseBlock at(SparseRows other) {
        return new SparseBlock(other, labels, weights, hashes);
    }

    SparseBlock select(int[] indices) {
        return new SparseBlock(
                rows.select(indices),
                Indices.select(labels, indices),
                Indices.select(weights, indices),
                Indices.select(hashes, indices));
    }

    /** Into groups that depend on the rows' content alone. */
    List<Distributed.Addressed<SparseBlock>> deal(int groups) {
        int[][] members = Indices.group(
                Arrays.stream(hashes)
                        .mapToInt(hash -> Math.floorMod(Hashes.combine(0, hash), groups))
                        .toArray(),
                groups);
        return IntStream.range(0, groups)
                .mapToObj(group -> new Distributed.Addressed<>(group, select(members[group])))
                .toList();
    }
}
