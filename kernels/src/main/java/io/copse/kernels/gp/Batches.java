package io.copse.kernels.gp;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import java.util.Arrays;
import java.util.function.Function;

/** Cuts queries into batches that suit matrix products. */
public final class Batches {
    /** Bounds the memory of a batch's covariances. */
    private static final int MOST_QUERIES = 256;

    /** BLAS rounds the rows of a partial tile differently, so batches are padded and no answer depends on its place. */
    private static final int TILE = 16;

    private Batches() {}

    public static Posterior predict(Points queries, Function<Points, Posterior> predictBatch) {
        return predict(queries, 1, predictBatch);
    }

    /** With the means of so many outputs in turn. */
    public static Posterior predict(Points queries, int outputs, Function<Points, Posterior> predictBatch) {
        Posterior all = new Posterior(
                new double[outputs * queries.count()], new double[queries.count()], new double[queries.count()]);
        for (int start = 0; start < queries.count(); start += MOST_QUERIES) {
            int first = start;
            int count = Math.min(MOST_QUERIES, queries.count() - start);
            int[] padded = new int[(count + TILE - 1) / TILE * TILE];
            Arrays.setAll(padded, i -> first + Math.min(i, count - 1));
            Posterior batch = predictBatch.apply(queries.select(padded));
            for (int output = 0; output < outputs; output++) {
                System.arraycopy(
                        batch.mean(), output * padded.length, all.mean(), output * queries.count() + start, count);
            }
            System.arraycopy(batch.variance(), 0, all.variance(), start, count);
            System.arraycopy(batch.priorVariance(), 0, all.priorVariance(), start, count);
        }
        return all;
    }
}
