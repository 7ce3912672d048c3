package io.copse.partitioning.condense;

import static io.copse.kernels.Defaults.Encoding.MOST_CONTRASTS;
import static io.copse.kernels.Defaults.Sparse.LEAST_KEPT_FEATURES;
import static io.copse.kernels.Defaults.Sparse.LEAST_SCREENED_SCORE;
import static io.copse.kernels.Defaults.Sparse.WIDE_FEATURES;

import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.sparse.Vocabulary;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Ranks the numbers of a wide table on all its rows, in the manner of Fan and Lv, "Sure Independence Screening" (2008). Where they take
 * a correlation, we compare the label between a few bins, and its square too. That finds bends, and features that act only together.
 *
 * @param edges by term, between the bins of its values other than 0
 */
record Screening(Vocabulary vocabulary, double[][] edges, LinearTarget target) implements Serializable {
    private static final int VALUE_BINS = 4;

    /** Missing values have a bin too. The zeros' is what the others leave of the total. */
    private static final int BINS = VALUE_BINS + 1;

    /** A bin counts as so many rows larger, since a rare class is far from Gaussian in a small one. */
    private static final double PRIOR_ROWS = 5;

    /** The ascending features to keep. */
    static int[] keep(
            Distributed<SparseBlock> blocks,
            SparseRows sample,
            Vocabulary vocabulary,
            LinearTarget target,
            Engine engine) {
        int[] keys = vocabulary.keyOfTerm();
        int[][] entries = Indices.group(
                Arrays.stream(sample.keys()).map(vocabulary::termOf).toArray(), keys.length);
        Screening screening = new Screening(
                vocabulary,
                Arrays.stream(entries)
                        .map(own -> edgesOf(Indices.select(sample.values(), own)))
                        .toArray(double[][]::new),
                target);
        Engine.Shared<Screening> shared = engine.share(screening);
        double[] sums = blocks.reduce(
                        "Screening features",
                        new ExactSums(0),
                        block -> shared.get().sums(block),
                        ExactSums::plus)
                .values();
        double[] scores = Vectors.of(keys.length, term -> -screening.score(sums, term));
        long significant = Arrays.stream(scores)
                .filter(score -> -score >= LEAST_SCREENED_SCORE)
                .count();
        return Arrays.stream(Indices.ascending(scores))
                .limit(Math.min(WIDE_FEATURES, Math.max(LEAST_KEPT_FEATURES, significant)))
                .map(term -> keys[term])
                .sorted()
                .toArray();
    }

    private static double[] edgesOf(double[] values) {
        double[] sorted = Arrays.stream(values)
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        return Vectors.of(sorted.length == 0 ? 0 : VALUE_BINS - 1, at -> sorted[(at + 1) * sorted.length / VALUE_BINS]);
    }

    private int contrasts() {
        return target.classes() == 0 ? 2 : Math.min(MOST_CONTRASTS, target.outputs());
    }

    /** By contrast and row. Many classes are mixed at random. */
    private double[][] contrastsOf(SparseBlock block) {
        return IntStream.range(0, contrasts())
                .mapToObj(contrast -> {
                    if (target.classes() == 0) {
                        return Arrays.stream(target.labels(block, 0))
                                .map(score -> contrast == 0 ? score : score * score)
                                .toArray();
                    }
                    return target.outputs() <= MOST_CONTRASTS
                            ? target.labels(block, contrast)
                            : Arrays.stream(block.labels())
                                    .map(label -> Hashes.uniform(Hashes.combine(contrast, (long) label)))
                                    .toArray();
                })
                .toArray(double[][]::new);
    }

    /** Each bin has its count and then each contrast's sum. After the terms' bins come the same for all rows, and for their squares. */
    private ExactSums sums(SparseBlock block) {
        double[][] contrasts = contrastsOf(block);
        int stride = 1 + contrasts.length;
        int totals = vocabulary.size() * BINS * stride;
        ExactSums sums = new ExactSums(totals + 2 * stride);
        SparseRows rows = block.rows();
        for (int index = 0; index < block.count(); index++) {
            int row = index;
            double[] own = Vectors.of(stride, at -> at == 0 ? 1 : contrasts[at - 1][row]);
            sums.addAll(totals, own);
            sums.addAll(totals + stride, Vectors.of(stride, at -> own[at] * own[at]));
            for (int at = rows.starts()[row]; at < rows.starts()[row + 1]; at++) {
                int term = vocabulary.termOf(rows.keys()[at]);
                if (term >= 0) {
                    sums.addAll((term * BINS + binOf(term, rows.values()[at])) * stride, own);
                }
            }
        }
        return sums;
    }

    private int binOf(int term, double value) {
        int bin = 0;
        for (double edge : edges[term]) {
            bin += value > edge ? 1 : 0;
        }
        return Double.isNaN(value) ? VALUE_BINS : bin;
    }

    /** The largest of the contrasts' chi-squared statistics, as a normal score by its cube root. */
    private double score(double[] sums, int term) {
        int stride = 1 + contrasts();
        int totals = vocabulary.size() * BINS * stride;
        double rows = sums[totals];
        return IntStream.range(1, stride)
                .mapToDouble(contrast -> {
                    double mean = sums[totals + contrast] / rows;
                    double variance = sums[totals + stride + contrast] / rows - mean * mean;
                    double[] counts = Vectors.of(BINS, bin -> sums[(term * BINS + bin) * stride]);
                    double[] excesses =
                            Vectors.of(BINS, bin -> sums[(term * BINS + bin) * stride + contrast] - mean * counts[bin]);
                    double zeros = rows - Arrays.stream(counts).sum();
                    double squares = Math.pow(Arrays.stream(excesses).sum(), 2) / (zeros + PRIOR_ROWS)
                            + IntStream.range(0, BINS)
                                    .mapToDouble(bin -> excesses[bin] * excesses[bin] / (counts[bin] + PRIOR_ROWS))
                                    .sum();
                    double freedom = (double) Arrays.stream(counts)
                                    .filter(count -> count > 0)
                                    .count()
                            - (zeros > 0 ? 0 : 1);
                    double spread = 2 / (9 * freedom);
                    return freedom < 1 || !(variance > 0)
                            ? Double.NEGATIVE_INFINITY
                            : (Math.cbrt(squares / variance / freedom) - 1 + spread) / Math.sqrt(spread);
                })
                .max()
                .orElseThrow();
    }
}
