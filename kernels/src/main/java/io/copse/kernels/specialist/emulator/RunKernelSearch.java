package io.copse.kernels.specialist.emulator;

import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Minimum;
import io.copse.kernels.optimize.Objective;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/**
 * Finds the kernel of highest posterior density given all outputs, under the jointly robust prior (Gu, 2019). The search runs
 * on a sample of the outputs. Each pass over all of them then corrects the sample's gradient, and the search goes on from there, so
 * that a few passes do the work of dozens. A point holds the log lengths and the log nugget, each squashed into its bounds.
 */
public final class RunKernelSearch {
    private static final double PRIOR_POWER = 0.2;

    /** With many outputs the likelihood swamps the prior, so the logarithms also keep within these distances of their centres. */
    private static final double LENGTH_REACH = 8;

    private static final double NUGGET_REACH = 11.5;

    /** The nugget then lies between about 1e-8 and 90. */
    private static final double NUGGET_CENTER = -7;

    /** For a length and for the nugget: a smooth, nearly exact simulator, and a rough, noisy one. */
    private static final double[][] STARTS = {{1, -1}, {-0.5, 4}};

    private static final int MOST_EVALUATIONS = 80;

    /** In nats for each output and run. */
    private static final double TOLERANCE = 1e-5;

    private final RunDesign design;
    private final Matern matern;
    private final int lengthCount;
    private final double[] ranges;

    /** With {@code separate}, each input has a length of its own. */
    public RunKernelSearch(RunDesign design, Matern matern, boolean separate) {
        this.design = design;
        this.matern = matern;
        double[] widths =
                Vectors.plus(design.inputs().greatest(), -1, design.inputs().least());
        ranges = separate ? widths : new double[] {Math.sqrt(Vectors.dot(widths, widths))};
        lengthCount = ranges.length;
    }

    /** One slice's term of a pass. */
    public static Misfit misfit(RunDesign design, RunKernel kernel, OutputSlice slice) {
        Matrix derivative = Matrix.zeros(design.runs(), design.runs());
        double value = new SharedFactor(design, kernel).misfit(slice, 1, derivative);
        return new Misfit(value, kernel.halfTraces(design, derivative));
    }

    /**
     * Searches.
     *
     * @param sample some of the outputs that vary, or all
     * @param outputs how many vary in all
     * @param pass the {@link #misfit} of every slice, in a fixed order
     * @param corrections the most times that the sample's gradient is corrected
     */
    public RunKernel run(
            OutputSlice sample, int outputs, Function<RunKernel, List<Misfit>> pass, int corrections, int threads) {
        if (outputs == 0) {
            return kernelAt(new double[lengthCount + 1]);
        }
        Objective sampled = onSample(sample, outputs);
        double[] best = Parallel.map(
                        threads,
                        STARTS.length,
                        start -> minimize(
                                sampled, Vectors.of(lengthCount + 1, at -> STARTS[start][at < lengthCount ? 0 : 1])))
                .stream()
                .min(Comparator.comparingDouble(Minimum::value))
                .orElseThrow()
                .point();
        return kernelAt(
                sample.outputs() == outputs || corrections == 0
                        ? best
                        : corrected(best, sampled, onAll(pass, outputs), corrections));
    }

    /** The negative log posterior for each output, if all were like the sample. */
    Objective onSample(OutputSlice sample, int outputs) {
        return (point, gradient) -> {
            RunKernel kernel = kernelAt(point);
            SharedFactor factor = new SharedFactor(design, kernel);
            Matrix derivative = factor.projectedInverse();
            double loss = factor.complexity() + factor.misfit(sample, 1.0 / sample.outputs(), derivative);
            return loss + addPrior(point, kernel.halfTraces(design, derivative), outputs, gradient);
        };
    }

    /** The negative log posterior for each output. */
    Objective onAll(Function<RunKernel, List<Misfit>> pass, int outputs) {
        return (point, gradient) -> {
            RunKernel kernel = kernelAt(point);
            SharedFactor factor = new SharedFactor(design, kernel);
            double loss = factor.complexity();
            double[] slopes = kernel.halfTraces(design, factor.projectedInverse());
            for (Misfit slice : pass.apply(kernel)) {
                loss += slice.value / outputs;
                Vectors.addScaled(slopes, 1.0 / outputs, slice.slopes);
            }
            return loss + addPrior(point, slopes, outputs, gradient);
        };
    }

    RunKernel kernelAt(double[] point) {
        int inputs = design.inputs().dimensions();
        // Standardised runs lie about the root of their dimension apart.
        return new RunKernel(
                matern,
                Vectors.of(
                        inputs,
                        input -> Math.sqrt(inputs) * Math.exp(squashed(point, Math.min(input, lengthCount - 1)))),
                Math.exp(NUGGET_CENTER + squashed(point, lengthCount)));
    }

    private double[] corrected(double[] start, Objective sampled, Objective whole, int corrections) {
        double[] best = start;
        double[] gradient = new double[start.length];
        double least = whole.evaluate(best, gradient);
        for (int correction = 0; correction < corrections; correction++) {
            double[] next = minimize(tilted(sampled, best, gradient), best).point();
            double loss = whole.evaluate(next, gradient);
            double gain = least - loss;
            if (gain > 0) {
                best = next;
                least = loss;
            }
            if (!(gain > TOLERANCE * design.runs())) {
                break;
            }
        }
        return best;
    }

    /** Has the given gradient at the anchor. A weak spring holds the directions in which the sample's loss is flat. */
    private static Objective tilted(Objective sampled, double[] anchor, double[] wanted) {
        double[] own = new double[anchor.length];
        double level = sampled.evaluate(anchor, own);
        double[] tilt = Vectors.plus(wanted, -1, own);
        return (point, gradient) -> {
            double loss = sampled.evaluate(point, gradient) - level;
            double[] step = Vectors.plus(point, -1, anchor);
            Vectors.addScaled(gradient, 1, Vectors.plus(tilt, 1, step));
            return loss + Vectors.dot(tilt, step) + Vectors.dot(step, step) / 2;
        };
    }

    private Minimum minimize(Objective objective, double[] start) {
        return Lbfgs.minimize(objective, start, MOST_EVALUATIONS, TOLERANCE * design.runs());
    }

    /** Returns an output's share of the prior's loss, and sets the gradient from its slopes and the likelihood's. */
    private double addPrior(double[] point, double[] slopes, int outputs, double[] gradient) {
        RunKernel kernel = kernelAt(point);
        double spacing = Math.pow(design.runs(), -1.0 / lengthCount);
        double rate = spacing * (PRIOR_POWER + lengthCount);
        double[] terms = Vectors.of(
                lengthCount + 1,
                at -> at < lengthCount ? spacing * ranges[at] / kernel.lengths()[at] : kernel.nugget());
        double roughness = Arrays.stream(terms).sum();
        double byRoughness = (rate - PRIOR_POWER / roughness) / outputs;
        Arrays.setAll(gradient, at -> byRoughness * (at < lengthCount ? -terms[at] : terms[at]));
        for (int input = 0; input < slopes.length - 1; input++) {
            gradient[Math.min(input, lengthCount - 1)] += slopes[input];
        }
        gradient[lengthCount] += slopes[slopes.length - 1];
        Arrays.setAll(gradient, at -> gradient[at] * (1 - Math.pow(squashed(point, at) / reach(at), 2)));
        return (rate * roughness - PRIOR_POWER * Math.log(roughness)) / outputs;
    }

    private double squashed(double[] point, int at) {
        return reach(at) * Math.tanh(point[at] / reach(at));
    }

    private double reach(int at) {
        return at < lengthCount ? LENGTH_REACH : NUGGET_REACH;
    }

    /** What some outputs' values add to the negative log likelihood, with its slopes by each log length and the log nugget. */
    public record Misfit(double value, double[] slopes) implements Serializable {}
}
