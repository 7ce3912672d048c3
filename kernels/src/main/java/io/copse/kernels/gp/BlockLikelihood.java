package io.copse.kernels.gp;

import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Form;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.Loops;
import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.Deadline;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Objective;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The marginal likelihood of independent blocks of rows that share a kernel.
 *
 * @param leastNoise the noise variance stays above this
 * @param priorWidth the standard deviation of a normal prior on the logarithm of each variance and length scale;
 *     infinite for none
 * @param alike axes that share a unit, so that a factor's lengths along them are expected to be about equal
 * @param deadline after it, a search ends where it is
 */
public record BlockLikelihood(
        List<Rows> blocks, double leastNoise, double priorWidth, int threads, int[] alike, Deadline deadline) {
    /** The scale of a Student prior on how far the logarithms of such lengths lie from their mean. Clear evidence overcomes it. */
    private static final double ALIKE_WIDTH = 0.1;

    /** In nats a row. Smaller gains do not show in predictions. */
    private static final double TOLERANCE = 5e-4;

    public BlockLikelihood(List<Rows> blocks, double leastNoise, double priorWidth, int threads) {
        this(blocks, leastNoise, priorWidth, threads, new int[0], Deadline.NONE);
    }

    /** The likeliest kernel of the same forms that a search from {@code start} finds. */
    public Kernel maximise(Kernel start, Kernel priorCentre, int maxEvaluations) {
        return kernelAt(
                start,
                Lbfgs.minimize(objective(priorCentre), pointOf(start), maxEvaluations, TOLERANCE)
                        .point());
    }

    /** The weighted mean squared error of predicting each row from the others of its block. */
    public double leaveOneOutError(Kernel kernel) {
        return meanOverBlocks(
                block -> squaredError(block, DenseGp.of(kernel, block).leaveOneOut(Indices.range(block.count()))));
    }

    /** The same across a gap: each block's half that lies lower on its widest axis is predicted from the rest. */
    public double gapError(Kernel kernel) {
        return meanOverBlocks(block -> {
            Points stretched = Metric.of(kernel, block.dimensions()).stretch(block.points());
            int widest = Indices.ascending(Vectors.plus(stretched.least(), -1, stretched.greatest()))[0];
            int[] order = Indices.ascending(stretched.column(widest));
            Rows gap = block.select(Arrays.copyOf(order, order.length / 2));
            Rows rest = block.select(Arrays.copyOfRange(order, order.length / 2, order.length));
            return squaredError(gap, DenseGp.of(kernel, rest).predict(gap.points()));
        });
    }

    private double meanOverBlocks(ToDoubleFunction<Rows> sum) {
        return Parallel.map(threads, blocks.size(), index -> sum.applyAsDouble(blocks.get(index))).stream()
                        .mapToDouble(part -> part)
                        .sum()
                / rowCount();
    }

    private static double squaredError(Rows rows, Posterior predicted) {
        return IntStream.range(0, rows.labels().length)
                        .mapToDouble(at -> rows.weights()[at % rows.count()]
                                * Math.pow(rows.labels()[at] - predicted.mean()[at], 2))
                        .sum()
                / rows.outputs();
    }

    /** The negative log posterior per row, as a function of {@link #pointOf}. */
    Objective objective(Kernel priorCentre) {
        double[] centre = pointOf(priorCentre);
        boolean[] isLogarithm = logarithms(priorCentre, centre.length);
        int rows = rowCount();
        List<int[]> ties = ties(priorCentre);
        return (point, gradient) -> {
            if (deadline.hasPassed()) {
                return Double.NaN;
            }
            Kernel kernel = kernelAt(priorCentre, point);
            double loss = 0;
            for (Optional<BlockGradient> slope :
                    Parallel.map(threads, blocks.size(), block -> slopeOf(kernel, block))) {
                if (slope.isEmpty()) {
                    return Double.NaN;
                }
                loss += slope.get().loss / rows;
                Loops.addMultiples(gradient, 1.0 / rows, slope.get().gradient, gradient.length);
            }
            gradient[point.length - 1] *= Math.exp(point[point.length - 1]);
            for (int i = 0; i < point.length; i++) {
                double score = isLogarithm[i] ? (point[i] - centre[i]) / priorWidth : 0;
                loss += score * score / 2 / rows;
                gradient[i] += score / priorWidth / rows;
            }
            for (int[] tied : ties) {
                double mean = Arrays.stream(tied)
                        .mapToDouble(at -> point[at])
                        .average()
                        .orElseThrow();
                double spread = ALIKE_WIDTH * ALIKE_WIDTH
                        + Arrays.stream(tied)
                                        .mapToDouble(at -> Math.pow(point[at] - mean, 2))
                                        .sum()
                                / 4;
                loss += 2 * Math.log(spread / (ALIKE_WIDTH * ALIKE_WIDTH)) / rows;
                Arrays.stream(tied).forEach(at -> gradient[at] += (point[at] - mean) / spread / rows);
            }
            return loss;
        };
    }

    /** For each factor of distance that has several of the axes that are alike, where its lengths along them are among the parameters. */
    private List<int[]> ties(Kernel kernel) {
        List<int[]> ties = new ArrayList<>();
        int at = 0;
        for (Kernel.ScaledProduct product : kernel.products()) {
            at++;
            for (Factor factor : product.factors()) {
                int first = at;
                int[] tied = IntStream.range(0, factor.logLengths().length)
                        .filter(index -> Arrays.stream(alike).anyMatch(axis -> axis == factor.axes()[index]))
                        .map(index -> first + index)
                        .toArray();
                if (tied.length > 1 && factor.form() != Form.LINEAR) {
                    ties.add(tied);
                }
                at += factor.parameterCount();
            }
        }
        return ties;
    }

    /** The kernel's parameters, then the logarithm of the noise above its floor. */
    double[] pointOf(Kernel kernel) {
        double[] parameters = kernel.parameters();
        double[] point = Arrays.copyOf(parameters, parameters.length + 1);
        point[parameters.length] = Math.log(Math.max(leastNoise / 10, kernel.noiseVariance() - leastNoise));
        return point;
    }

    private Kernel kernelAt(Kernel forms, double[] point) {
        return forms.with(point, leastNoise + Math.exp(point[point.length - 1]));
    }

    private Optional<BlockGradient> slopeOf(Kernel kernel, int block) {
        return DenseGp.attempt(kernel, blocks.get(block)).map(gp -> new BlockGradient(gp.loss(), gp.gradient()));
    }

    /** Every parameter but the frequencies, which have no prior. */
    private static boolean[] logarithms(Kernel kernel, int count) {
        boolean[] isLogarithm = new boolean[count];
        Arrays.fill(isLogarithm, true);
        int at = 0;
        for (Kernel.ScaledProduct product : kernel.products()) {
            at++;
            for (Factor factor : product.factors()) {
                Arrays.fill(isLogarithm, at + factor.logLengths().length, at + factor.parameterCount(), false);
                at += factor.parameterCount();
            }
        }
        return isLogarithm;
    }

    private int rowCount() {
        return blocks.stream().mapToInt(Rows::count).sum();
    }

    private record BlockGradient(double loss, double[] gradient) {}
}
