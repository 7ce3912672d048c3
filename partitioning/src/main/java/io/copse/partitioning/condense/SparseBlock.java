package io.copse.partitioning.condense;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.sparse.Vocabulary;
import io.copse.kernels.text.NGrams;
import io.copse.partitioning.engine.Distributed;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Training rows of one text or of a wide table's numbers. A text travels as it is, since its terms take far more room.
 *
 * @param texts one for each row, or else none
 * @param rows the entries of each row, or none if there are texts
 * @param hashes of each row's whole content
 * @param inputs hashes that give the folds: of a row's group, of a text that is a category too, or else of all its features. Copies of a row would betray a label that was in it.
 */
record SparseBlock(String[] texts, SparseRows rows, double[] labels, double[] weights, long[] hashes, long[] inputs)
        implements Serializable {
    static final SparseBlock EMPTY =
            new SparseBlock(new String[0], SparseRows.NONE, new double[0], new double[0], new long[0], new long[0]);

    /** About so many terms come of each character. */
    private static final int TERMS_PER_CHARACTER = 2;

    /** Texts are read so many at a time, so that their unused terms are soon let go. */
    private static final int BATCH_ROWS = 4096;

    /** All rows by ascending hash, whatever order they came in. */
    static SparseBlock merge(List<SparseBlock> parts) {
        SparseBlock all = new SparseBlock(
                parts.stream().flatMap(part -> Arrays.stream(part.texts)).toArray(String[]::new),
                SparseRows.concat(parts.stream().map(SparseBlock::rows).toList()),
                parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.labels))
                        .toArray(),
                parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.weights))
                        .toArray(),
                parts.stream().flatMapToLong(part -> Arrays.stream(part.hashes)).toArray(),
                parts.stream().flatMapToLong(part -> Arrays.stream(part.inputs)).toArray());
        return all.select(Indices.ascending(all.hashes));
    }

    /** Of merged rows, the first distinct ones that have so many entries. The sample of two samples is that of all their rows. */
    SparseBlock sample(int entries) {
        IntStream.Builder taken = IntStream.builder();
        for (int row = 0, held = 0; row < count() && held < entries; row++) {
            if (row == 0 || hashes[row] != hashes[row - 1]) {
                taken.add(row);
                held += size(row);
            }
        }
        return select(taken.build().toArray());
    }

    /** Up to so many of the inputs that have at least so many rows, the commonest first. */
    long[] recurringInputs(int leastRows, int most) {
        double[] negatedCounts = new double[count()];
        Arrays.stream(Indices.firstEqual(inputs)).forEach(first -> negatedCounts[first]--);
        return Arrays.stream(Indices.ascending(negatedCounts))
                .filter(row -> -negatedCounts[row] >= leastRows)
                .limit(most)
                .mapToLong(row -> inputs[row])
                .toArray();
    }

    /** About how many entries the rows have. */
    long size() {
        return IntStream.range(0, count()).mapToLong(this::size).sum();
    }

    int count() {
        return labels.length;
    }

    /** The numbers, or the terms of the texts, each distinct one of which is read once. */
    SparseRows entries() {
        if (texts.length == 0) {
            return rows;
        }
        Map<String, Integer> places = new LinkedHashMap<>();
        int[] placeOf = Arrays.stream(texts)
                .mapToInt(text -> places.computeIfAbsent(text, added -> places.size()))
                .toArray();
        return NGrams.of(List.copyOf(places.keySet())).select(placeOf);
    }

    /** With the entries as the vocabulary weighs them. */
    SparseBlock weighed(Vocabulary vocabulary) {
        List<SparseRows> batches = IntStream.iterate(0, from -> from < count(), from -> from + BATCH_ROWS)
                .mapToObj(from -> vocabulary.weigh(select(IntStream.range(from, Math.min(count(), from + BATCH_ROWS))
                                .toArray())
                        .entries()))
                .toList();
        return new SparseBlock(new String[0], SparseRows.concat(batches), labels, weights, hashes, inputs);
    }

    /** Into groups that depend on the rows' content alone. Rows of equal inputs stay together. */
    List<Distributed.Addressed<SparseBlock>> deal(int groups) {
        int[][] members = Indices.group(
                Arrays.stream(inputs)
                        .mapToInt(hash -> Math.floorMod(Hashes.combine(0, hash), groups))
                        .toArray(),
                groups);
        return IntStream.range(0, groups)
                .filter(group -> members[group].length > 0)
                .mapToObj(group -> new Distributed.Addressed<>(group, select(members[group])))
                .toList();
    }

    /** A row's label, weight and hash take the room of two entries. */
    private int size(int row) {
        return 2
                + (texts.length == 0
                        ? rows.entries(row)
                        : TERMS_PER_CHARACTER * Math.min(NGrams.MOST_CHARACTERS, texts[row].length()));
    }

    private SparseBlock select(int[] indices) {
        return new SparseBlock(
                texts.length == 0
                        ? texts
                        : Arrays.stream(indices).mapToObj(row -> texts[row]).toArray(String[]::new),
                texts.length == 0 ? rows.select(indices) : rows,
                Indices.select(labels, indices),
                Indices.select(weights, indices),
                Indices.select(hashes, indices),
                Indices.select(inputs, indices));
    }
}
