package io.copse.kernels.specialist.leg;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;

/**
 * The parameters of a latent exponentially generated process (Loper, Blei, Cunningham and Paninski, 2021, "A general
 * linear-time inference method for Gaussian processes on one dimension"). Labels a time t apart have the covariance
 * {@code B exp(-t G / 2) B'} with {@code G = N N' + R - R'}, which is valid whatever the parameters are.
 *
 * <p>We keep N lower and R strictly upper triangular, which loses nothing. Unlike the paper's, our noise is independent
 * between labels, so that any of them may be missing; noise that they share becomes a state that decays quickly.
 *
 * @param parameters N and R in one square, then B, both row by row, then the logarithm of each label's noise variance
 */
public record LegKernel(int rank, int labels, double[] parameters) implements Serializable {
    public static final int MOST_RANK = 32;

    /** Keeps the filter's variances positive when labels of variance 1 have no noise. */
    static final double LEAST_NOISE = 1e-8;

    /** Noise of variance 1 and nothing else. */
    public static LegKernel noise(int labels) {
        return new LegKernel(0, labels, new double[labels]);
    }

    public static LegKernel read(BinaryReader in) {
        int rank = in.readInt();
        int labels = in.readInt();
        in.require(rank > 0 && rank <= MOST_RANK && labels > 0, "a learned kernel of the wrong shape");
        return new LegKernel(rank, labels, in.readDoubles(rank * (rank + labels) + labels));
    }

    public void write(BinaryWriter out) {
        out.writeInt(rank);
        out.writeInt(labels);
        out.writeDoubles(parameters);
    }

    /** Adds one state, an exponential kernel with this rate of decay. */
    public LegKernel plusExponential(double rate, double[] loadings) {
        return plus(new double[][] {{Math.sqrt(2 * rate)}}, new double[][] {loadings});
    }

    /** Adds two states, a Matérn 3/2 kernel whose correlation is {@code (1 + rate t) exp(-rate t)}. */
    public LegKernel plusMatern(double rate, double[] loadings) {
        return plus(new double[][] {{0, -2 * rate}, {0, 2 * Math.sqrt(rate)}}, new double[][] {
            loadings, new double[labels]
        });
    }

    /** Adds two states that turn by {@code frequency} radians in a unit of time, and the labels' loadings on each. */
    public LegKernel plusOscillator(double rate, double frequency, double[] cosines, double[] sines) {
        double root = Math.sqrt(2 * rate);
        return plus(new double[][] {{root, 2 * frequency}, {0, root}}, new double[][] {cosines, sines});
    }

    public double noiseVariance(int label) {
        return LEAST_NOISE + Math.exp(parameters[noiseAt(label)]);
    }

    LegKernel with(double[] changed) {
        return new LegKernel(rank, labels, changed);
    }

    int loadingsAt(int label) {
        return rank * (rank + label);
    }

    int noiseAt(int label) {
        return rank * (rank + labels) + label;
    }

    /** An entry of {@code N N'}. */
    double diffusion(int i, int j) {
        double sum = 0;
        for (int k = 0; k <= Math.min(i, j); k++) {
            sum += parameters[i * rank + k] * parameters[j * rank + k];
        }
        return sum;
    }

    /** {@code -G / 2}. */
    double[] generator() {
        double[] generator = new double[rank * rank];
        for (int i = 0; i < rank; i++) {
            for (int j = 0; j < rank; j++) {
                double turn = Integer.signum(j - i) * parameters[Math.min(i, j) * rank + Math.max(i, j)];
                generator[i * rank + j] = -(diffusion(i, j) + turn) / 2;
            }
        }
        return generator;
    }

    /** Writes the derivatives by N and R, given that by the {@link #generator}. */
    void chain(double[] byGenerator, double[] gradient) {
        for (int i = 0; i < rank; i++) {
            for (int j = 0; j < rank; j++) {
                double sum = j > i ? byGenerator[i * rank + j] - byGenerator[j * rank + i] : 0;
                for (int k = j; j <= i && k < rank; k++) {
                    sum += (byGenerator[i * rank + k] + byGenerator[k * rank + i]) * parameters[k * rank + j];
                }
                gradient[i * rank + j] = -sum / 2;
            }
        }
    }

    private LegKernel plus(double[][] square, double[][] loadingsOfState) {
        int wider = rank + square.length;
        LegKernel sum = new LegKernel(wider, labels, new double[wider * (wider + labels) + labels]);
        for (int i = 0; i < rank; i++) {
            System.arraycopy(parameters, i * rank, sum.parameters, i * wider, rank);
        }
        for (int i = 0; i < square.length; i++) {
            System.arraycopy(square[i], 0, sum.parameters, (rank + i) * wider + rank, square.length);
        }
        for (int label = 0; label < labels; label++) {
            System.arraycopy(parameters, loadingsAt(label), sum.parameters, sum.loadingsAt(label), rank);
            for (int i = 0; i < square.length; i++) {
                sum.parameters[sum.loadingsAt(label) + rank + i] = loadingsOfState[i][label];
            }
            sum.parameters[sum.noiseAt(label)] = parameters[noiseAt(label)];
        }
        return sum;
    }

    /**
     * How far each parameter can move before the kernel is quite another. Rates may differ a thousandfold, and without
     * this a search would crawl.
     *
     * @param slowest rates below this cannot be told apart
     */
    double[] naturalSteps(double slowest) {
        double[] generator = generator();
        double[] steps = Vectors.filled(parameters.length, 1);
        double[] roots = Vectors.of(rank, i -> Math.sqrt(slowest - generator[i * rank + i]));
        for (int i = 0; i < rank; i++) {
            for (int j = 0; j < rank; j++) {
                steps[i * rank + j] = j > i ? roots[i] * roots[j] : roots[i] / 2;
            }
            double largest = 0;
            for (int label = 0; label < labels; label++) {
                largest = Math.max(largest, Math.abs(parameters[loadingsAt(label) + i]));
            }
            for (int label = 0; label < labels; label++) {
                steps[loadingsAt(label) + i] = (largest + Math.sqrt(noiseVariance(label))) / 4;
            }
        }
        return steps;
    }
}
