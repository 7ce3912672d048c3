package io.copse.benchmarks;

import breeze.linalg.DenseVector;
import breeze.linalg.DenseVector$mcD$sp;
import breeze.optimize.DiffFunction;
import breeze.optimize.LBFGS;
import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Objective;
import io.copse.kernels.statespace.LikelihoodGradient;
import io.copse.kernels.temporal.SeriesKernel;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import scala.Tuple2;

/** Copse's L-BFGS beside Breeze's, on the likelihoods of seasonal series. */
final class OptimiserBenchmark {
    private static final int SERIES = 50;
    private static final int ROWS = 500;
    private static final int EVALUATIONS = 80;
    private static final int REMEMBERED_STEPS = 12;
    private static final double PRIOR_VARIANCE = 9;

    /** A search has arrived once it is this close, in log likelihood, to the best value that either finds. */
    private static final double ARRIVED = 0.1;

    private static final String KERNEL = "matern52 + drifting(7, harmonics=3) + matern12";
    private static final double[] START = {0, 6, -1, 1, 6, -1, 2, -1.5};

    private OptimiserBenchmark() {}

    static void run() {
        List<Trace> ours = search("Copse", objective -> Lbfgs.minimize(objective, START, EVALUATIONS, 0));
        List<Trace> breeze = search("Breeze", OptimiserBenchmark::minimizeWithBreeze);
        int both = 0;
        int[] arrivals = new int[2];
        int[] evaluations = new int[2];
        for (int series = 0; series < SERIES; series++) {
            double goal = Math.min(ours.get(series).best(), breeze.get(series).best()) + ARRIVED;
            int[] needed = {
                ours.get(series).evaluationsTo(goal), breeze.get(series).evaluationsTo(goal)
            };
            boolean comparable = needed[0] > 0 && needed[1] > 0;
            both += comparable ? 1 : 0;
            for (int side = 0; side < 2; side++) {
                arrivals[side] += needed[side] > 0 ? 1 : 0;
                evaluations[side] += comparable ? needed[side] : 0;
            }
        }
        System.out.printf(
                Locale.ROOT,
                "Of %d series, Copse arrives on %d and Breeze on %d; where both do, in %.1f and %.1f evaluations.%n",
                SERIES,
                arrivals[0],
                arrivals[1],
                (double) evaluations[0] / both,
                (double) evaluations[1] / both);
    }

    private static List<Trace> search(String name, Consumer<Objective> optimiser) {
        long began = System.nanoTime();
        optimiser.accept((point, gradient) -> {
            System.arraycopy(point, 0, gradient, 0, point.length);
            return IntStream.range(0, point.length)
                    .mapToDouble(i -> point[i] * point[i] / 2)
                    .sum();
        });
        System.out.printf(
                Locale.ROOT, "%s: first use in a JVM takes %.2f s.%n", name, (System.nanoTime() - began) / 1e9);
        List<Trace> traces = IntStream.range(0, SERIES).mapToObj(Trace::new).toList();
        traces.forEach(optimiser);
        return traces;
    }

    private static void minimizeWithBreeze(Objective objective) {
        new LBFGS<>(EVALUATIONS, REMEMBERED_STEPS, 1e-9, DenseVector.space_Double())
                .minimize(asDiffFunction(objective), new DenseVector$mcD$sp(START.clone()));
    }

    /** Java source cannot implement this Scala trait, whose inherited methods differ only in their return types. */
    @SuppressWarnings("unchecked")
    private static DiffFunction<DenseVector<Object>> asDiffFunction(Objective objective) {
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        MethodType calculate = MethodType.methodType(Tuple2.class, Object.class);
        try {
            return (DiffFunction<DenseVector<Object>>) LambdaMetafactory.metafactory(
                            lookup,
                            "calculate",
                            MethodType.methodType(DiffFunction.class, Objective.class),
                            calculate,
                            lookup.findStatic(
                                    OptimiserBenchmark.class,
                                    "calculate",
                                    calculate.insertParameterTypes(0, Objective.class)),
                            calculate)
                    .getTarget()
                    .invoke(objective);
        } catch (Throwable failed) {
            throw new IllegalStateException("Breeze's DiffFunction has changed", failed);
        }
    }

    static Tuple2<Object, Object> calculate(Objective objective, Object vector) {
        double[] point = ((DenseVector<?>) vector).data$mcD$sp();
        double[] gradient = new double[point.length];
        return new Tuple2<>(objective.evaluate(point, gradient), new DenseVector$mcD$sp(gradient));
    }

    /** One series' negative log posterior, which remembers every value that it returned. */
    private static final class Trace implements Objective {
        private final List<Double> values = new ArrayList<>();
        private final Rows rows = Rows.unweighted(Points.zeros(ROWS, 1), new double[ROWS]);
        private final SeriesKernel kernel = SeriesKernel.of(KernelSpec.parse(KERNEL), List.of(), rows.points());

        Trace(int seed) {
            Random random = new Random(seed);
            double level = 0;
            for (int row = 0; row < ROWS; row++) {
                level = 0.95 * level + 0.15 * random.nextGaussian();
                rows.points().set(row, 0, row);
                rows.labels()[row] = level + (row % 7 < 2 ? 1 : -0.4) + 0.3 * random.nextGaussian();
            }
        }

        @Override
        public double evaluate(double[] point, double[] gradient) {
            double value =
                    -new LikelihoodGradient(kernel.at(point).layout(), ROWS).evaluate(kernel.at(point), rows, gradient);
            for (int i = 0; i < point.length; i++) {
                double distance = point[i] - START[i];
                gradient[i] = distance / PRIOR_VARIANCE - gradient[i];
                value += distance * distance / (2 * PRIOR_VARIANCE);
            }
            values.add(Double.isFinite(value) ? value : Double.POSITIVE_INFINITY);
            return value;
        }

        double best() {
            return values.stream().mapToDouble(Double::doubleValue).min().orElseThrow();
        }

        /** 0 if the goal was never reached. */
        int evaluationsTo(double goal) {
            return 1
                    + IntStream.range(0, values.size())
                            .filter(at -> values.get(at) <= goal)
                            .findFirst()
                            .orElse(-1);
        }
    }
}
