package io.copse.kernels.matern;

import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.DenseGp;
import io.copse.kernels.gp.Repeats;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What leaving out one or two rows needs of an exact GP: the inverse covariance times the labels, and its entries among
 * the first rows (Rasmussen and Williams, section 5.4.2). Rows at one point are merged for the factorisation, but every
 * number here is that of a single row.
 */
final class Precisions {
    final DenseGp gp;

    /** The distinct points, in the order of the factor. */
    final Points sites;

    private final Repeats repeats;
    private final Triangle amongFirstSites;
    /** By output and site. */
    private final double[][] siteAlphas;

    private final double noise;

    Precisions(Kernel kernel, Rows rows, int firstRows) {
        repeats = Repeats.of(rows);
        noise = kernel.noiseVariance();
        // Backwards, since it is the last corner of an inverse that comes cheaply.
        int count = repeats.merged().count();
        int[] backwards =
                IntStream.range(0, count).map(site -> count - 1 - site).toArray();
        Rows merged = repeats.merged().select(backwards);
        gp = DenseGp.of(kernel, merged);
        sites = merged.points();
        siteAlphas = IntStream.range(0, rows.outputs())
                .mapToObj(output -> Indices.select(gp.alphas(output), backwards))
                .toArray(double[][]::new);
        amongFirstSites = gp.factor()
                .inverseOfLast(
                        1 + Arrays.stream(repeats.groupOf(), 0, firstRows).max().orElseThrow());
    }

    /** Weights of the rows' covariances that give the posterior mean. Rows at one point share theirs. */
    double[] meanWeights(int output) {
        return Vectors.of(repeats.groupOf().length, row -> share(row) * siteAlphas[output][repeats.groupOf()[row]]);
    }

    double alpha(int output, int row) {
        return share(row) * siteAlphas[output][repeats.groupOf()[row]] + noisePrecision(row) * repeats.gap(output, row);
    }

    double between(int row, int other) {
        int site = repeats.groupOf()[row];
        int otherSite = repeats.groupOf()[other];
        int last = amongFirstSites.size() - 1;
        double shared = share(row)
                * share(other)
                * amongFirstSites.get(last - Math.max(site, otherSite), last - Math.min(site, otherSite));
        return site != otherSite ? shared : shared + noisePrecision(row) * ((row == other ? 1 : 0) - share(other));
    }

    double noisePrecision(int row) {
        return repeats.rows().weights()[row] / noise;
    }

    double lossPerRow() {
        return (gp.loss() + repeats.loss(noise)) / repeats.rows().count();
    }

    private double share(int row) {
        return repeats.rows().weights()[row] / repeats.merged().weights()[repeats.groupOf()[row]];
    }
}
