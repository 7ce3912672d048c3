package io.copse.kernels.statespace;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;

/**
 * What later rows add to a {@link FilteredState} with mean m and covariance P: the gradient r and the negative Hessian N of
 * their log likelihood with respect to m. Given all rows, the state has mean {@code m + P r} and covariance {@code P -
 * P N P} (de Jong, 1989, "Smoothing and interpolation with the state-space model"). Nothing is inverted, so tied times
 * and tiny gaps are harmless.
 */
public record BackwardInformation(double[] score, double[][] curvature) implements Serializable {
    /** After the last row. */
    public static BackwardInformation none(int width) {
        return new BackwardInformation(new double[width], new double[width][width]);
    }

    public static BackwardInformation read(BinaryReader in, int width) {
        return new BackwardInformation(in.readDoubles(width), Squares.read(in, width));
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(score);
        Squares.write(curvature, out);
    }

    BackwardInformation copy() {
        return new BackwardInformation(score.clone(), Squares.copyOf(curvature));
    }
}
