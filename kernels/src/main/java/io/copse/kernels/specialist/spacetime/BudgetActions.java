package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.linalg.Matrix;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The sums of one time's readings that the filter conditions on, which the paper calls actions: one for each patch of
 * neighbouring readings, and perhaps one over them all. Readings are listed patch by patch.
 *
 * @param sites of each reading
 * @param ends where each patch ends
 * @param weights of each reading in its patch's sum
 * @param overall the weight of each reading in the last sum; empty if every reading is a patch
 */
public record BudgetActions(int[] sites, int[] ends, double[] weights, double[] overall) implements Serializable {
    static BudgetActions read(BinaryReader in, int siteCount) {
        int[] sites = in.readIndices(siteCount);
        BudgetActions actions = new BudgetActions(
                sites, in.readIndices(sites.length + 1), in.readDoubles(sites.length), in.readDoubles());
        in.require(actions.overall.length == 0 || actions.overall.length == sites.length, "sums of other readings");
        return actions;
    }

    void write(BinaryWriter out) {
        out.writeInts(sites);
        out.writeInts(ends);
        out.writeDoubles(weights);
        out.writeDoubles(overall);
    }

    public int count() {
        return ends.length + (overall.length > 0 ? 1 : 0);
    }

    /** The same sums, with the sites numbered by their positions in an ascending list. */
    BudgetActions among(int[] listed) {
        return new BudgetActions(
                Arrays.stream(sites)
                        .map(site -> Arrays.binarySearch(listed, site))
                        .toArray(),
                ends,
                weights,
                overall);
    }

    /** Writes each sum of values, which are given by site, into one row of a matrix. */
    void sum(double[] bySite, Matrix sums, int row) {
        boolean hasOverall = overall.length > 0;
        double whole = 0;
        for (int patch = 0, reading = 0; patch < ends.length; patch++) {
            double part = 0;
            for (int end = ends[patch]; reading < end; reading++) {
                double value = bySite[sites[reading]];
                part += weights[reading] * value;
                whole += hasOverall ? overall[reading] * value : 0;
            }
            sums.set(row, patch, part);
        }
        if (hasOverall) {
            sums.set(row, ends.length, whole);
        }
    }

    /** A row for each reading and a column for each sum. */
    Matrix dense() {
        Matrix dense = Matrix.zeros(sites.length, count());
        for (int patch = 0, reading = 0; patch < ends.length; patch++) {
            for (; reading < ends[patch]; reading++) {
                dense.set(reading, patch, weights[reading]);
            }
        }
        System.arraycopy(overall, 0, dense.values(), ends.length * sites.length, overall.length);
        return dense;
    }
}
