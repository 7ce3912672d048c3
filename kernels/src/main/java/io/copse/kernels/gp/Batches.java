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
        Posterior all = Posterior.zeros(queries.count());
        for (int start = 0; start < queries.count(); start += MOST_QUERIES) {
            int first = start;
            int count = Math.min(MOST_QUERIES, queries.count() - start);
            int[] padded = new int[(count + TILE - 1) / TILE * TILE];
            Arrays.setAll(padded, i -> first + Math.min(i, count - 1));
            Posterior batch = predictBatch.apply(queries.select(padded));
            System.arraycopy(batch.mean(), 0, all.mean(), start, count);
            System.arraycopy(batch.variance(), 0, all.variance(), start, count);
            System.arraycopy(batch.priorVariance(), 0, all.priorVariance(), start, count);
        }
        return all;
    }
}
