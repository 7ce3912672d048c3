package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * The computation-aware Kalman filter and smoother (Pförtner, Wenger, Cockayne and Hennig, 2025, "Computation-aware Kalman
 * filtering and smoothing"). A covariance is the prior's less a factor times its transpose. Conditioning on fewer sums
 * and dropping columns of a factor can only raise it, so no variance is below the exact one.
 *
 * <p>We depart from the paper in the {@link BudgetPolicy}, in keeping only {@link BudgetStep}s, so that the places of
 * queries need not be known, and in truncating the smoother's factor by the variance that it explains.
 */
public final class BudgetSmoother {
    /** A factor keeps this many columns for each action, as in the paper. */
    private static final int RANK_PER_ACTION = 2;

    /** The share of its variance that is added as noise to the overall sum, which may be zero or repeat the patches. */
    private static final double OVERALL_JITTER = 1e-10;

    /** A job returns at most this many numbers, unless a single time needs more. */
    private static final long MOST_RESULTS = 1 << 24;

    /** Added to the eigenvalues in truncation, as a share of their sum. */
    private static final double EIGEN_SHIFT = 1e-6;

    private final FieldKernel kernel;
    private final Points sites;
    private final BudgetStates states;
    private final int budget;
    private final int rank;
    private final SiteStrip.Runner strips;

    /** An effect shows at every site, so its state is scaled up until truncation counts it as often. */
    private final double effectScale;

    /**
     * One time, after the filter.
     *
     * @param whitener turns the actions into independent innovations
     * @param gain the mixture that gives the predicted state's covariance with the innovations
     */
    private record FilteredTime(
            double time,
            double gap,
            BudgetActions actions,
            Matrix onEffects,
            Matrix whitener,
            Matrix innovations,
            Matrix gain,
            Matrix forward,
            Matrix noise) {}

    /** @param sites distinct and in a random order */
    public BudgetSmoother(FieldKernel kernel, Points sites, int budget, SiteStrip.Runner strips) {
        this(kernel, sites, budget, RANK_PER_ACTION * budget, strips);
    }

    BudgetSmoother(FieldKernel kernel, Points sites, int budget, int rank, SiteStrip.Runner strips) {
        this.kernel = kernel;
        this.sites = sites;
        this.budget = budget;
        this.strips = strips;
        states = new BudgetStates(kernel, sites.count(), kernel.covariates());
        this.rank = Math.min(rank, states.count());
        effectScale = Math.sqrt(sites.count());
    }

    /** About the size of the saved result, for the given number of states. */
    public static double savedBytes(SiteReadings readings, long states, int budget) {
        double rank = 1
                + Math.min(
                        Math.min((long) RANK_PER_ACTION * budget, states),
                        readings.rows().count());
        double sums =
                Math.min((double) budget * readings.times(), readings.rows().count());
        return Double.BYTES
                * (rank * (3 * rank * readings.times() + 2 * sums)
                        + sums * Math.min(budget, readings.mostAtOneTime())
                        + 3.0 * readings.rows().count());
    }

    /** About the most that the matrices with a row for each state take at once. */
    public static double workingBytes(SiteReadings readings, long states, int budget) {
        double rank = 1
                + Math.min(
                        Math.min((long) RANK_PER_ACTION * budget, states),
                        readings.rows().count());
        double width = rank + Math.min(budget, readings.mostAtOneTime());
        return Double.BYTES * width * states * (2 * Math.sqrt(readings.times()) + 7);
    }

    /** The most that the tasks of one job return in all. */
    public static double resultBytes(FieldKernel kernel, int sites, int budget) {
        return Double.BYTES * Math.max((double) MOST_RESULTS, (double) kernel.orders().length * sites * budget);
    }

    /** The filter's states are kept at the start of each stretch of times, and recomputed within it for the smoother. */
    public BudgetPosterior condition(SiteReadings readings) {
        int times = readings.times();
        int stretch = (int) Math.ceil(Math.sqrt(times));
        BudgetPolicy policy = new BudgetPolicy(kernel, sites, budget, strips);
        List<FilteredTime> filtered = new ArrayList<>();
        Deque<Matrix> checkpoints = new ArrayDeque<>();
        Matrix state = Matrix.zeros(states.count(), 1);
        for (int time = 0; time < times; time++) {
            if (time % stretch == 0) {
                checkpoints.push(state);
            }
            state = filter(state, readings, time, policy, filtered);
        }

        BudgetStep[] steps = new BudgetStep[times];
        BackwardPass pass = new BackwardPass();
        for (int time = times - 1; time >= 0; ) {
            Deque<Matrix> bases = replay(checkpoints.pop(), filtered.subList(time - time % stretch, time + 1));
            for (; !bases.isEmpty(); time--) {
                steps[time] = pass.smooth(filtered.get(time), bases.pop());
            }
        }
        return new BudgetPosterior(
                kernel,
                sites,
                List.of(steps),
                filtered.stream().map(FilteredTime::noise).toList());
    }

    /** Appends the time's record, and returns the state after it. */
    private Matrix filter(Matrix state, SiteReadings all, int index, BudgetPolicy policy, List<FilteredTime> filtered) {
        int[] own = all.at(index);
        Rows readings = all.rows().select(own);
        int[] at = Indices.select(all.siteOf(), own);
        double gap = index == 0 ? 0 : all.time(index) - all.time(index - 1);
        Matrix covariates = Matrix.zeros(own.length, states.effects());
        for (int effect = 0; effect < states.effects(); effect++) {
            covariates.addBlock(0, effect, Matrix.ofColumn(readings.points().column(1 + kernel.axes() + effect)));
        }
        Matrix loadings = covariates.copy().scale(1 / effectScale);
        Matrix none = Matrix.zeros(states.count(), 0);
        BudgetPolicy.BudgetChoice choice = policy.choose(
                at,
                readings,
                covariates.scale(Math.sqrt(kernel.effectVariance())),
                states.observe(states.movedBeside(state, gap, false, none), at, loadings));

        BudgetActions actions = choice.actions();
        Matrix listed = actions.dense();
        Matrix sums = Matrix.zeros(own.length, actions.count());
        for (int sum = 0; sum < actions.count(); sum++) {
            for (int reading = 0; reading < own.length; reading++) {
                sums.set(choice.order()[reading], sum, listed.get(reading, sum));
            }
        }
        Matrix onEffects = loadings.transposeTimes(sums);
        Matrix basis = states.movedBeside(
                state,
                gap,
                false,
                priorCovariances(List.of(actions), List.of(onEffects)).get(0));
        Matrix seen = sums.transposeTimes(states.observe(basis, at, loadings));

        int count = actions.count();
        int carried = state.columns();
        Matrix known = seen.block(0, 1, count, carried - 1);
        Matrix covariance = seen.block(0, carried, count, count);
        covariance.addProduct(-1, known, false, known, true);
        double[] noises = Vectors.of(own.length, reading -> kernel.noiseVariance() / readings.weights()[reading]);
        Matrix noise = sums.transposeTimes(sums.copy().scaleRows(noises));
        if (actions.overall().length > 0) {
            noise.add(
                    count - 1,
                    count - 1,
                    OVERALL_JITTER * (seen.get(count - 1, carried + count - 1) + kernel.noiseVariance()));
        }
        covariance.addBlock(0, 0, noise);
        Matrix whitener = Cholesky.of(Triangle.of(covariance)).whitenRows(Matrix.identity(count));
        Matrix residuals = seen.block(0, 0, count, 1).scale(-1);
        residuals.addProduct(1, sums, true, Matrix.ofColumn(readings.labels()), false);
        Matrix innovations = whitener.transposeTimes(residuals);

        Matrix gain = Matrix.zeros(carried + count, count);
        gain.addBlock(1, 0, known.transposeTimes(whitener).scale(-1));
        gain.addBlock(carried, 0, whitener);
        Matrix update = Matrix.zeros(carried + count, carried + count);
        update.addBlock(0, 0, Matrix.identity(carried));
        update.addBlock(0, 0, gain.times(innovations));
        update.addBlock(0, carried, gain);
        Matrix forward = update.columns() - 1 <= rank ? update : update.times(leading(basis.times(update)));
        filtered.add(new FilteredTime(
                all.time(index), gap, actions, onEffects, whitener, innovations, gain, forward, noise));
        return basis.times(forward);
    }

    /** For each of some times, with the last on top: the predicted state beside the prior covariance with the actions. */
    private Deque<Matrix> replay(Matrix checkpoint, List<FilteredTime> times) {
        Deque<Matrix> bases = new ArrayDeque<>();
        int batch = (int) Math.max(1, MOST_RESULTS / ((long) states.terms() * sites.count() * budget));
        Matrix state = checkpoint;
        for (int from = 0; from < times.size(); from += batch) {
            List<FilteredTime> some = times.subList(from, Math.min(times.size(), from + batch));
            List<Matrix> covariances = priorCovariances(
                    some.stream().map(FilteredTime::actions).toList(),
                    some.stream().map(FilteredTime::onEffects).toList());
            for (int i = 0; i < some.size(); i++) {
                Matrix basis = states.movedBeside(state, some.get(i).gap, false, covariances.get(i));
                bases.push(basis);
                state = basis.times(some.get(i).forward);
            }
        }
        return bases;
    }

    /** Of the states with each time's actions, in one job. */
    private List<Matrix> priorCovariances(List<BudgetActions> times, List<Matrix> onEffects) {
        BudgetActions[] sent = times.toArray(BudgetActions[]::new);
        List<Matrix> covariances = times.stream()
                .map(actions -> Matrix.zeros(states.count(), actions.count()))
                .toList();
        int columns = times.stream().mapToInt(BudgetActions::count).sum();
        int firstSite = 0;
        for (double[] part :
                strips.run("Spreading the readings", (strip, shared, all) -> strip.covariances(shared, all, sent))) {
            int height = part.length / columns / states.terms();
            int read = 0;
            for (Matrix covariance : covariances) {
                for (int sum = 0; sum < covariance.columns(); sum++) {
                    for (int term = 0; term < states.terms(); term++, read += height) {
                        System.arraycopy(
                                part,
                                read,
                                covariance.values(),
                                sum * states.count() + states.first(term) + firstSite,
                                height);
                    }
                }
            }
            firstSite += height;
        }
        for (int time = 0; time < sent.length; time++) {
            covariances
                    .get(time)
                    .addBlock(
                            states.firstEffect(),
                            0,
                            onEffects.get(time).copy().scale(effectScale * effectScale * kernel.effectVariance()));
        }
        return covariances;
    }

    /** Orthonormal columns that keep the first of the given ones, and the strongest directions among the rest. */
    private Matrix leading(Matrix columns) {
        int width = columns.columns() - 1;
        Matrix products = columns.transposeTimes(columns).mirrorUpper();
        double trace = IntStream.rangeClosed(1, width)
                .mapToDouble(i -> products.get(i, i))
                .sum();
        double[][] shifted = new double[width][];
        // The shift changes no eigenvector, and spares the iteration eigenvalues that are only rounding.
        Arrays.setAll(
                shifted,
                i -> Vectors.of(
                        width, j -> (trace > 0 ? products.get(i + 1, j + 1) / trace : 0) + (i == j ? EIGEN_SHIFT : 0)));
        EigenDecomposition directions = new EigenDecomposition(new Array2DRowRealMatrix(shifted, false));
        Matrix kept = Matrix.zeros(1 + width, 1 + rank);
        kept.set(0, 0, 1);
        for (int direction = 0; direction < rank; direction++) {
            kept.addBlock(
                    1,
                    1 + direction,
                    Matrix.ofColumn(directions.getEigenvector(direction).toArray()));
        }
        return kept;
    }

    /** Carries what later times say about the state: a mean and a factor, both to be multiplied by its covariance. */
    private final class BackwardPass {
        private Matrix message = Matrix.zeros(states.count(), 1);
        private Matrix priorTimesMessage = message;
        private double gap;

        BudgetStep smooth(FilteredTime time, Matrix basis) {
            int count = time.actions.count();
            int predicted = basis.columns() - count;
            int carried = message.columns();
            Matrix sources = states.movedBeside(message, gap, true, states.loadings(time.actions, time.onEffects));
            Matrix priorTimesSources =
                    states.movedBeside(priorTimesMessage, gap, true, basis.block(0, predicted, states.count(), count));
            Matrix products = basis.transposeTimes(sources);

            Matrix explained = time.gain
                    .transposeTimes(products.block(0, 0, basis.columns(), carried))
                    .scale(-1);
            explained.addBlock(0, 0, time.innovations);
            Matrix backward = Matrix.zeros(carried + count, carried + count);
            backward.addBlock(0, 0, Matrix.identity(carried));
            backward.addBlock(carried, 0, time.whitener.times(explained));
            backward.addBlock(carried, carried, time.whitener);
            Matrix coupling =
                    products.block(1, 0, predicted - 1, carried + count).times(backward);
            if (backward.columns() - 1 > rank) {
                Matrix effect = priorTimesSources.times(backward);
                effect.addProduct(-1, basis.block(0, 1, states.count(), predicted - 1), false, coupling, false);
                Matrix kept = leading(effect);
                backward = backward.times(kept);
                coupling = coupling.times(kept);
            }
            message = sources.times(backward);
            priorTimesMessage = priorTimesSources.times(backward);
            gap = time.gap;
            Matrix onEffects = time.onEffects.copy().scale(effectScale * kernel.effectVariance());
            return new BudgetStep(time.time, time.actions, onEffects, time.forward, backward, coupling);
        }
    }
}
