package io.copse.partitioning.condense;

import static io.copse.kernels.Defaults.Sparse.WORD_WEIGHT;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.sparse.Vocabulary;
import io.copse.kernels.text.NGrams;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses the terms of sparse rows, and their scales, from a sample. */
final class Vocabularies {
    /** In a number's own spreads. A wild value is held to this. */
    private static final double MOST_SPREADS = 5;

    private Vocabularies() {}

    /** Each term is scaled by its inverse document frequency (Spärck Jones, 1972). */
    static Vocabulary ofText(SparseRows sample, int most) {
        int[] sorted = Arrays.stream(sample.keys()).sorted().toArray();
        int[] starts = IntStream.rangeClosed(0, sorted.length)
                .filter(at -> at == 0 || at == sorted.length || sorted[at] != sorted[at - 1])
                .toArray();
        double[] counts = Vectors.of(starts.length - 1, at -> starts[at + 1] - starts[at]);
        int[] chosen = commonest(Indices.range(counts.length), counts, 2, most);
        int[] keys = Indices.select(sorted, Indices.select(starts, chosen));
        return Vocabulary.of(
                keys,
                new double[keys.length],
                Vectors.of(
                        keys.length,
                        term -> (NGrams.isOfWords(keys[term]) ? WORD_WEIGHT : 1)
                                * (1 + Math.log((sample.count() + 1.0) / (counts[chosen[term]] + 1)))),
                Double.POSITIVE_INFINITY,
                true);
    }

    /**
     * A number that is ever 0 stays sparse, and is scaled by the size of its other values, so that a rare one is not blown up. Any other
     * is standardised. A typical row then has length 1.
     */
    static Vocabulary ofNumbers(SparseRows sample, List<Feature> features, int most) {
        int[][] entries = Indices.group(sample.keys(), features.size());
        int[] keys =
                commonest(Feature.byName(features), Vectors.of(entries.length, key -> entries[key].length), 1, most);
        double[] centres = new double[keys.length];
        double[] spreads = new double[keys.length];
        for (int term = 0; term < keys.length; term++) {
            Spread spread = Spread.of(Indices.select(sample.values(), entries[keys[term]]));
            boolean full = entries[keys[term]].length == sample.count();
            centres[term] = full ? spread.mean() : 0;
            spreads[term] = full ? spread.deviation() : Math.hypot(spread.mean(), spread.deviation());
        }
        double length = Math.sqrt(Math.max(
                1, Arrays.stream(keys).mapToDouble(key -> entries[key].length).sum() / sample.count()));
        return Vocabulary.of(
                keys,
                centres,
                Vectors.of(keys.length, term -> spreads[term] > 0 ? 1 / (spreads[term] * length) : 0),
                MOST_SPREADS / length,
                false);
    }

    /** Of those that occur in so many distinct rows. Ties keep their order. */
    private static int[] commonest(int[] candidates, double[] counts, int leastRows, int most) {
        return Arrays.stream(Indices.ascending(Vectors.of(candidates.length, at -> -counts[candidates[at]])))
                .map(at -> candidates[at])
                .filter(at -> counts[at] >= leastRows)
                .limit(most)
                .toArray();
    }
}
