package io.copse.kernels.matern;

import io.copse.kernels.covariance.RadialKernel;
import io.copse.kernels.covariance.RadialSum;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a cell's rows say about the linear term of its kernel.
 *
 * @param slopes by output and axis
 * @param doubts each slope's posterior variance, for a step of one length. Their correlations are dropped.
 */
record CellTrend(double[][] slopes, double[] doubts) {
    static CellTrend of(RadialKernel kernel, Precisions precisions, int outputs) {
        int axes = kernel.hasTrend() ? kernel.rates().length : 0;
        Points sites = precisions.sites;
        Matrix loadings = Matrix.zeros(axes, sites.count());
        Arrays.setAll(loadings.values(), at -> kernel.slopeVariances()[at % axes] * sites.values()[at]);
        double[][] slopes = IntStream.range(0, outputs)
                .mapToObj(output -> loadings.times(precisions.gp.alphas(output)))
                .toArray(double[][]::new);
        double[] explained = precisions.gp.factor().whitenRows(loadings).rowSquares();
        return new CellTrend(
                slopes,
                Vectors.of(
                        axes,
                        axis -> Math.max(0, kernel.slopeVariances()[axis] - explained[axis])
                                / Math.max(Double.MIN_NORMAL, kernel.rates()[axis] * kernel.rates()[axis])));
    }

    static CellTrend read(BinaryReader in, RadialKernel kernel, int outputs) {
        int axes = kernel.hasTrend() ? kernel.rates().length : 0;
        return new CellTrend(
                Stream.generate(() -> in.readDoubles(axes)).limit(outputs).toArray(double[][]::new),
                in.readDoubles(axes));
    }

    void write(BinaryWriter out) {
        Arrays.stream(slopes).forEach(out::writeDoubles);
        out.writeDoubles(doubts);
    }

    double meanAt(int output, Points points, int point) {
        double sum = 0;
        for (int axis = 0; axis < doubts.length; axis++) {
            sum += slopes[output][axis] * points.get(point, axis);
        }
        return sum;
    }

    /** What the slopes leave in doubt on the way from a row to a scan's query. */
    double varianceFrom(int row, RadialSum.Scan scan) {
        double sum = 0;
        for (int axis = 0; axis < doubts.length; axis++) {
            double offset = scan.gap(row, axis);
            sum += doubts[axis] * offset * offset;
        }
        return sum;
    }
}
