package io.copse.partitioning.classes;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;

/**
 * Turns each class's signals into probabilities by a softmax, whose coefficients minimise the log loss of held-out rows.
 * That both blends the families and calibrates them, as Platt's scaling does one.
 *
 * @param coefficients a slope for each signal, which all classes share, and then an offset for each class
 * @param logShares of each class that has rows. With two, only the second has signals.
 */
public record ClassBlend(double[] coefficients, double[] logShares) implements Serializable {
    /** Of the priors on the slopes and the offsets. They keep a few rows, or classes that never mix, from sending them far. */
    private static final double SLOPE_PRECISION = 15;

    private static final double OFFSET_PRECISION = 10;
    private static final int MOST_STEPS = 30;
    private static final double TOLERANCE = 1e-3;

    /**
     * Newton's method from the prior slopes, with each step halved until it helps.
     *
     * @param signals by row, class and signal
     * @param labels each row's place among the classes
     */
    public static ClassBlend fit(
            double[][][] signals, int[] labels, double[] weights, double[] logShares, double[] priorSlopes) {
        double[] prior = Arrays.copyOf(priorSlopes, OneClass.SIGNALS + logShares.length);
        Curvature best = new ClassBlend(prior, logShares).expand(signals, labels, weights, prior);
        double[] step = best.newtonStep();
        for (int round = 0; round < MOST_STEPS && Vectors.dot(step, best.gradient) > TOLERANCE; round++) {
            Curvature next = new ClassBlend(Vectors.plus(best.blend.coefficients, -1, step), logShares)
                    .expand(signals, labels, weights, prior);
            if (next.loss < best.loss) {
                best = next;
                step = best.newtonStep();
            } else {
                step = Vectors.plus(step, -0.5, step);
            }
        }
        return best.blend;
    }

    static ClassBlend read(BinaryReader in) {
        double[] logShares = in.readDoubles();
        return new ClassBlend(in.readDoubles(OneClass.SIGNALS + logShares.length), logShares);
    }

    void write(BinaryWriter out) {
        out.writeDoubles(logShares);
        out.writeDoubles(coefficients);
    }

    /** From one row's signals, by class. */
    public double[] probabilities(double[][] signals) {
        double[] scores = Vectors.of(
                logShares.length,
                index -> logShares[index]
                        + coefficients[OneClass.SIGNALS + index]
                        + Vectors.dot(signals[index], coefficients));
        double most = Arrays.stream(scores).max().orElseThrow();
        Arrays.setAll(scores, index -> Math.exp(scores[index] - most));
        double total = Arrays.stream(scores).sum();
        return Vectors.of(scores.length, index -> scores[index] / total);
    }

    private Curvature expand(double[][][] signals, int[] labels, double[] weights, double[] prior) {
        int size = coefficients.length;
        double loss = 0;
        double[] gradient = new double[size];
        double[][] hessian = new double[size][size];
        for (int row = 0; row < labels.length; row++) {
            double[] probabilities = probabilities(signals[row]);
            loss -= weights[row] * Math.log(Math.max(Double.MIN_NORMAL, probabilities[labels[row]]));
            addRow(signals[row], probabilities, labels[row], weights[row], gradient, hessian);
        }
        for (int at = 0; at < size; at++) {
            double precision = at < OneClass.SIGNALS ? SLOPE_PRECISION : OFFSET_PRECISION;
            loss += precision * Math.pow(coefficients[at] - prior[at], 2) / 2;
            gradient[at] += precision * (coefficients[at] - prior[at]);
            hessian[at][at] += precision;
        }
        return new Curvature(this, loss, gradient, hessian);
    }

    /** The derivatives are the mean and the covariance of a class's inputs under the probabilities. */
    private static void addRow(
            double[][] signals,
            double[] probabilities,
            int label,
            double weight,
            double[] gradient,
            double[][] hessian) {
        double[] mean = new double[gradient.length];
        for (int index = 0; index < probabilities.length; index++) {
            int offset = OneClass.SIGNALS + index;
            double mass = weight * probabilities[index];
            mean[offset] = probabilities[index];
            hessian[offset][offset] += mass;
            for (int signal = 0; signal < OneClass.SIGNALS; signal++) {
                mean[signal] += probabilities[index] * signals[index][signal];
                hessian[offset][signal] += mass * signals[index][signal];
                hessian[signal][offset] += mass * signals[index][signal];
                for (int other = 0; other < OneClass.SIGNALS; other++) {
                    hessian[signal][other] += mass * signals[index][signal] * signals[index][other];
                }
            }
        }
        for (int at = 0; at < mean.length; at++) {
            gradient[at] += weight
                    * (mean[at]
                            - (at < OneClass.SIGNALS ? signals[label][at] : at == OneClass.SIGNALS + label ? 1 : 0));
            Vectors.addScaled(hessian[at], -weight * mean[at], mean);
        }
    }

    private record Curvature(ClassBlend blend, double loss, double[] gradient, double[][] hessian) {
        double[] newtonStep() {
            return new LUDecomposition(new Array2DRowRealMatrix(hessian), 0)
                    .getSolver()
                    .solve(new ArrayRealVector(gradient))
                    .toArray();
        }
    }
}
