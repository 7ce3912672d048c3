package io.copse.kernels.specialist.compact;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.specialist.shared.neighbours.Landmarks;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A smooth surface through the means of some large blocks of all the rows. Cells model what it leaves, so a query in a gap
 * returns to the level of its surroundings, on every side, and not to one that its cell alone suggests.
 */
public record BroadSurface(Points knots, double[] coefficients, double smoothing, double length)
        implements Serializable {
    /** So many that no row has much say in its own prediction. */
    private static final int ROWS_PER_KNOT = 256;

    private static final int MOST_KNOTS = 256;

    /** Rows, each in the block of its nearest knot. */
    public record Blocks(Rows rows, int[] blockOf, int count) {
        /** The rows are standardised, at distinct points and in random order. */
        public static Blocks of(Rows rows) {
            int count = Math.max(1, Math.min(MOST_KNOTS, rows.count() / ROWS_PER_KNOT));
            PointTree tree = new PointTree(Landmarks.among(rows.points(), count));
            int found = tree.points().count();
            return new Blocks(
                    rows,
                    IntStream.range(0, rows.count())
                            .map(row -> tree.nearest(rows.points(), row, 1, found)[0])
                            .toArray(),
                    found);
        }

        /** Kriges the blocks' means with an exponential kernel as long as the map, whose tip is rounded over a block's width. */
        public BroadSurface surfaceWithout(int... hidden) {
            double[] weights = rows.weights().clone();
            Arrays.stream(hidden).forEach(row -> weights[row] = 0);
            double[] totals = new double[count];
            IntStream.range(0, weights.length).forEach(row -> totals[blockOf[row]] += weights[row]);
            Points centres = Points.zeros(count, rows.dimensions());
            double[] means = new double[count];
            for (int row = 0; row < weights.length; row++) {
                int block = blockOf[row];
                double share = weights[row] > 0 ? weights[row] / totals[block] : 0;
                means[block] += share * rows.labels()[row];
                for (int axis = 0; axis < rows.dimensions(); axis++) {
                    centres.set(
                            block,
                            axis,
                            centres.get(block, axis) + share * rows.points().get(row, axis));
                }
            }
            int[] kept =
                    IntStream.range(0, count).filter(block -> totals[block] > 0).toArray();
            double[] widths =
                    Vectors.plus(rows.points().greatest(), -1, rows.points().least());
            double diagonal = Math.sqrt(Vectors.dot(widths, widths));
            double length = diagonal > 0 ? diagonal : 1;
            double smoothing = length / Math.pow(count, 1.0 / rows.dimensions()) / 2;
            BroadSurface flat = new BroadSurface(centres.select(kept), new double[kept.length], smoothing, length);
            Triangle covariance = Triangle.of(new Matrix(
                    Vectors.of(
                            kept.length * kept.length,
                            at -> flat.covariance(at % kept.length, flat.knots, at / kept.length)),
                    kept.length,
                    kept.length));
            // A block's mean is taken to be as unsure as if its labels were all noise.
            IntStream.range(0, kept.length).forEach(knot -> covariance.addToDiagonal(knot, 1 / totals[kept[knot]]));
            return new BroadSurface(
                    flat.knots, Cholesky.of(covariance).solve(Indices.select(means, kept)), smoothing, length);
        }
    }

    public static BroadSurface read(BinaryReader in) {
        double[] coefficients = in.readDoubles();
        int dimensions = in.readInt();
        in.require(dimensions > 0, "a surface without dimensions");
        return new BroadSurface(
                new Points(in.readDoubles(coefficients.length * dimensions), coefficients.length, dimensions),
                coefficients,
                in.readDouble(),
                in.readDouble());
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(coefficients);
        out.writeInt(knots.dimensions());
        out.writeDoubles(knots.values());
        out.writeDouble(smoothing);
        out.writeDouble(length);
    }

    /** The rows with their labels less the surface. */
    public Rows takenFrom(Rows rows) {
        return new Rows(rows.points(), Vectors.plus(rows.labels(), -1, at(rows.points())), rows.weights());
    }

    double[] at(Points points) {
        return Vectors.of(points.count(), point -> {
            double sum = 0;
            for (int knot = 0; knot < coefficients.length; knot++) {
                sum += coefficients[knot] * covariance(knot, points, point);
            }
            return sum;
        });
    }

    private double covariance(int knot, Points points, int point) {
        double squares = smoothing * smoothing;
        for (int axis = 0; axis < knots.dimensions(); axis++) {
            double gap = knots.get(knot, axis) - points.get(point, axis);
            squares += gap * gap;
        }
        return Math.exp(-Math.sqrt(squares) / length);
    }
}
