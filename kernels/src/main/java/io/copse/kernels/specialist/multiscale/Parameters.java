package io.copse.kernels.specialist.multiscale;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The model's unconstrained parameters, or a gradient with respect to them. A width is a squared length scale.
 *
 * <p>A basis function must be more than half as wide as the kernel, or its norm would be infinite. So its width is the
 * kernel's times {@code (1 + stretch) / 2}, for a positive stretch. With every stretch at 1, the model is FITC.
 *
 * @param values the logarithms of the prior variance, the noise and the kernel's widths; then the centres; then the
 *     logarithms of the stretches. A search frees a prefix.
 * @param size the number of basis functions
 */
record Parameters(double[] values, int size, int dimensions) implements Serializable {
    static final int VARIANCE = 0;
    static final int NOISE = 1;

    /** Labels are standardised, so this floor lets them be fitted to a thousandth of their deviation. */
    static final double LEAST_NOISE = 1e-6;

    /** Tied widths, the same in every dimension. */
    static Parameters of(Points centres, double variance, double noise, double width) {
        int dimensions = centres.dimensions();
        double[] values = new double[length(centres.count(), dimensions)];
        values[VARIANCE] = Math.log(variance);
        values[NOISE] = Math.log(noise);
        Arrays.fill(values, widthAt(0), widthAt(dimensions), Math.log(width));
        System.arraycopy(centres.values(), 0, values, widthAt(dimensions), centres.values().length);
        return new Parameters(values, centres.count(), dimensions);
    }

    static Parameters read(BinaryReader in, int dimensions) {
        int size = in.readCount(2 * dimensions * Double.BYTES);
        in.require(size > 0, "no basis function");
        return new Parameters(in.readDoubles(length(size, dimensions)), size, dimensions);
    }

    void write(BinaryWriter out) {
        out.writeInt(size);
        out.writeDoubles(values);
    }

    static int widthAt(int dimension) {
        return NOISE + 1 + dimension;
    }

    int centreAt(int function, int dimension) {
        return kernelLength() + function * dimensions + dimension;
    }

    int stretchAt(int function, int dimension) {
        return tiedLength() + function * dimensions + dimension;
    }

    int kernelLength() {
        return widthAt(dimensions);
    }

    int tiedLength() {
        return kernelLength() + size * dimensions;
    }

    double variance() {
        return Math.exp(values[VARIANCE]);
    }

    double noise() {
        return LEAST_NOISE + Math.exp(values[NOISE]);
    }

    Parameters with(double[] others) {
        return new Parameters(others, size, dimensions);
    }

    private static int length(int size, int dimensions) {
        return widthAt(dimensions) + 2 * size * dimensions;
    }
}
