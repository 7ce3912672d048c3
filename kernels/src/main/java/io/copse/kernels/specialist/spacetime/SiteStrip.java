package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.linalg.Matrix;
import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some consecutive rows of the sites' covariance: one task's share of every product with it. No bit of a product
 * depends on how the rows are cut into strips, or on whether they are stored.
 *
 * @param stored the rows, summed over the terms; none if they are evaluated for each product
 */
public record SiteStrip(int from, int to, double[][] stored) implements Serializable {
    /** Runs a job on strips that cover all sites, and returns the results in their order. */
    public interface Runner {
        List<double[]> run(String description, StripTask task);
    }

    /** What is done with each strip. */
    public interface StripTask extends Serializable {
        double[] apply(SiteStrip strip, FieldKernel kernel, Points sites);
    }

    public static SiteStrip unstored(int from, int to) {
        return new SiteStrip(from, to, new double[0][]);
    }

    public SiteStrip store(FieldKernel kernel, Points sites) {
        SiteCovariance covariance = new SiteCovariance(kernel, sites);
        double[][] rows = new double[to - from][];
        Arrays.setAll(rows, row -> covariance.total(sites, from + row, new double[sites.count()]));
        return new SiteStrip(from, to, rows);
    }

    /** This strip's part of the covariance among the chosen sites, which ascend and may repeat, times a vector. */
    double[] times(FieldKernel kernel, Points sites, int[] chosen, double[] vector) {
        IntStream own = Arrays.stream(chosen).filter(site -> site >= from && site < to);
        if (stored.length > 0) {
            return own.mapToDouble(site -> dot(stored[site - from], chosen, vector))
                    .toArray();
        }
        SiteCovariance covariance = new SiteCovariance(kernel, sites.select(chosen));
        int[] all = Indices.range(chosen.length);
        double[] row = new double[chosen.length];
        return own.mapToDouble(site -> dot(covariance.total(sites, site, row), all, vector))
                .toArray();
    }

    /**
     * The covariance of each term at this strip's sites with the sums of several times, which share the kernel's
     * evaluations. For each time in turn comes a matrix with a column for each sum, and rows by term and then by site.
     */
    double[] covariances(FieldKernel kernel, Points sites, BudgetActions[] times) {
        int[] read = Arrays.stream(times)
                .flatMapToInt(actions -> Arrays.stream(actions.sites()))
                .sorted()
                .distinct()
                .toArray();
        int terms = kernel.orders().length;
        List<BudgetActions> renumbered =
                Arrays.stream(times).map(actions -> actions.among(read)).toList();
        List<Matrix> results = renumbered.stream()
                .map(actions -> Matrix.zeros(terms * (to - from), actions.count()))
                .toList();
        SiteCovariance covariance = new SiteCovariance(kernel, sites.select(read));
        double[] row = new double[read.length];
        for (int term = 0; term < terms; term++) {
            for (int site = from; site < to; site++) {
                covariance.ofTerm(term, sites, site, row);
                for (int time = 0; time < times.length; time++) {
                    renumbered.get(time).sum(row, results.get(time), term * (to - from) + site - from);
                }
            }
        }
        return joined(results.stream().map(Matrix::values).toList());
    }

    static double[] joined(List<double[]> parts) {
        DoubleBuffer all = DoubleBuffer.allocate(
                parts.stream().mapToInt(part -> part.length).sum());
        parts.forEach(all::put);
        return all.array();
    }

    /** In four sums, which do not wait for each other. */
    private static double dot(double[] row, int[] at, double[] vector) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = 0;
        for (; i + 3 < at.length; i += 4) {
            first += row[at[i]] * vector[i];
            second += row[at[i + 1]] * vector[i + 1];
            third += row[at[i + 2]] * vector[i + 2];
            fourth += row[at[i + 3]] * vector[i + 3];
        }
        for (; i < at.length; i++) {
            first += row[at[i]] * vector[i];
        }
        return (first + second) + (third + fourth);
    }
}
