package io.copse.kernels.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A block of training rows.
 *
 * @param labels one for each row. Within a local expert there may be several <i>outputs</i>, whose labels follow one another.
 * @param weights positive; a row of weight w has 1/w of the noise variance
 */
public record Rows(Points points, double[] labels, double[] weights) implements Serializable {
    public static Rows unweighted(Points points, double[] labels) {
        double[] weights = Vectors.filled(labels.length, 1);
        return new Rows(points, labels, weights);
    }

    /** The rows of at least one block of one output, one block after another. */
    public static Rows concat(List<Rows> blocks) {
        int count = blocks.stream().mapToInt(Rows::count).sum();
        int dimensions = blocks.get(0).dimensions();
        Rows all = new Rows(Points.zeros(count, dimensions), new double[count], new double[count]);
        int at = 0;
        for (Rows block : blocks) {
            double[] values = block.points.values();
            System.arraycopy(values, 0, all.points.values(), at * dimensions, values.length);
            System.arraycopy(block.labels, 0, all.labels, at, block.count());
            System.arraycopy(block.weights, 0, all.weights, at, block.count());
            at += block.count();
        }
        return all;
    }

    public static Rows read(BinaryReader in) {
        SavedRows saved = SavedRows.read(in);
        return saved.select(Indices.range(saved.count()));
    }

    public void write(BinaryWriter out) {
        out.writeInt(dimensions());
        out.writeDoubles(points.values());
        out.writeDoubles(labels);
        out.writeDoubles(Arrays.stream(weights).allMatch(weight -> weight == 1) ? new double[0] : weights);
    }

    public int count() {
        return weights.length;
    }

    public int outputs() {
        return count() == 0 ? 1 : labels.length / count();
    }

    /** The rows with the labels of one output. */
    public Rows output(int output) {
        return outputs() == 1
                ? this
                : new Rows(points, Arrays.copyOfRange(labels, output * count(), (output + 1) * count()), weights);
    }

    /** The rows with one random mixture of their outputs, of about the same variance. A single output stays as it is. */
    public Rows mixed(SplittableRandom random) {
        if (outputs() == 1) {
            return this;
        }
        double[] mixture = new double[count()];
        for (int output = 0; output < outputs(); output++) {
            Vectors.addScaled(mixture, random.nextGaussian(), output(output).labels);
        }
        double scale = Math.sqrt(
                Vectors.dot(labels, labels) / outputs() / (Vectors.dot(mixture, mixture) + Double.MIN_NORMAL));
        return new Rows(points, Vectors.of(count(), row -> scale * mixture[row]), weights);
    }

    public int dimensions() {
        return points.dimensions();
    }

    /** The same labels and weights at other points. */
    public Rows at(Points moved) {
        return new Rows(moved, labels, weights);
    }

    /** The same rows, with their weights in this unit. */
    public Rows weighedIn(double unit) {
        return new Rows(
                points,
                labels,
                Arrays.stream(weights).map(weight -> weight / unit).toArray());
    }

    /** A copy of the given rows, in the given order. */
    public Rows select(int[] indices) {
        return new Rows(
                points.select(indices),
                Indices.select(labels, Indices.inEach(outputs(), count(), indices)),
                Indices.select(weights, indices));
    }
}
