package io.copse.kernels.specialist.interactions;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.statespace.KalmanFactor;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** One law's part A K A' of the velocities' covariance: K is its prior at its distinct inputs, and the sparse A mixes those. */
final class LawOperator {
    private final LawPrior prior;
    private final double[] inputs;
    private final double[] shapes;
    private final KalmanFactor factor;

    /** A, row after row. */
    private final int[] starts;

    private final int[] columns;
    private final double[] weights;

    /** The interpolation from the knots to each input. */
    private final int[] firstKnots;

    private final double[] stencils;

    /** @param asked more inputs, at which the posterior will be wanted */
    LawOperator(List<Encounter> encounters, LawDesign design, int law, LawPrior prior, double[] asked) {
        this.prior = prior;
        int axes = encounters.get(0).axes();
        starts = new int[encounters.size() * axes + 1];
        DoubleStream.Builder termInputs = DoubleStream.builder();
        DoubleStream.Builder termWeights = DoubleStream.builder();
        for (int row = 0; row + 1 < starts.length; row++) {
            int end = row + 1;
            starts[end] = starts[row];
            design.forEachTerm(encounters.get(row / axes), law, row % axes, (input, weight) -> {
                termInputs.add(input);
                termWeights.add(weight);
                starts[end]++;
            });
        }
        double[] used = termInputs.build().toArray();
        inputs = Vectors.distinct(DoubleStream.concat(Arrays.stream(used), Arrays.stream(asked)));
        weights = termWeights.build().toArray();
        columns = Arrays.stream(used).mapToInt(this::indexOf).toArray();
        shapes = Arrays.stream(inputs).map(prior::shape).toArray();
        // A product does not depend on the noise, which only keeps the filter stable.
        factor = new KalmanFactor(
                prior.dynamics().observed(1, 1),
                Rows.unweighted(new Points(inputs, inputs.length, 1), new double[inputs.length]));
        firstKnots = new int[inputs.length];
        stencils = new double[inputs.length * LawKnots.STENCIL];
        LawKnots knots = design.knots().get(law);
        double[] stencil = new double[LawKnots.STENCIL];
        for (int input = 0; input < inputs.length; input++) {
            firstKnots[input] = law * LawKnots.COUNT + knots.stencil(inputs[input], stencil);
            System.arraycopy(stencil, 0, stencils, input * stencil.length, stencil.length);
        }
    }

    int indexOf(double input) {
        return Arrays.binarySearch(inputs, input);
    }

    /** The column of K for one of the inputs. */
    double[] covariancesWith(int input) {
        double[] unit = new double[inputs.length];
        unit[input] = 1;
        return timesPrior(unit);
    }

    /** {@code K v}, in linear time. */
    double[] timesPrior(double[] byInput) {
        double[] product = factor.multiply(byInput);
        double multiple = prior.shapeVariance() * Vectors.dot(shapes, byInput);
        for (int input = 0; input < product.length; input++) {
            product[input] = prior.variance() * product[input] + multiple * shapes[input];
        }
        return product;
    }

    /** {@code A' v}. */
    double[] toInputs(double[] byRow) {
        double[] byInput = new double[inputs.length];
        for (int row = 0; row < byRow.length; row++) {
            for (int term = starts[row]; term < starts[row + 1]; term++) {
                byInput[columns[term]] += weights[term] * byRow[row];
            }
        }
        return byInput;
    }

    /** Adds {@code A v}. */
    void addToRows(double[] byInput, double[] byRow) {
        for (int row = 0; row < byRow.length; row++) {
            double sum = 0;
            for (int term = starts[row]; term < starts[row + 1]; term++) {
                sum += weights[term] * byInput[columns[term]];
            }
            byRow[row] += sum;
        }
    }

    /** The transpose of {@link #fromKnots}. */
    void addToKnots(double[] byInput, double[] byKnot) {
        for (int input = 0; input < inputs.length; input++) {
            for (int at = 0; at < LawKnots.STENCIL; at++) {
                byKnot[firstKnots[input] + at] += stencils[input * LawKnots.STENCIL + at] * byInput[input];
            }
        }
    }

    /** Interpolates this law's values, given those of all laws at their knots. */
    double[] fromKnots(double[] byKnot) {
        double[] byInput = new double[inputs.length];
        for (int input = 0; input < inputs.length; input++) {
            for (int at = 0; at < LawKnots.STENCIL; at++) {
                byInput[input] += stencils[input * LawKnots.STENCIL + at] * byKnot[firstKnots[input] + at];
            }
        }
        return byInput;
    }
}
