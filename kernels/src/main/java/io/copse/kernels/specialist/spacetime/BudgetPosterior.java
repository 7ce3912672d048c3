package io.copse.kernels.specialist.spacetime;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.statespace.StateSpaceModel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Answers at any place and time from the steps of a {@link BudgetSmoother}. A place costs one sweep through all times,
 * after which each of its queries costs next to nothing, so swept places are remembered. Safe for use by many threads.
 */
public final class BudgetPosterior {
    /** The most memory that remembered places take. */
    private static final long REMEMBERED_BYTES = 128L << 20;

    /** About what a JVM spends on an array beside its entries. */
    private static final int ARRAY_BYTES = 24;

    private final FieldKernel kernel;
    private final Points sites;
    private final List<BudgetStep> steps;

    /** The covariance of the noise in each step's sums. A model of format version 2 has none. */
    private final List<Matrix> noises;

    private final double[] times;
    private final BudgetStates atPlace;

    /** For each gap between times, as {@link #sweep} gives them and as {@link #summary} does. */
    private final Matrix[] effectRows;

    private final double[][] effectSummaries;
    private final Map<List<Double>, double[][]> remembered = new ConcurrentHashMap<>();
    private final long mostRemembered;

    BudgetPosterior(FieldKernel kernel, Points sites, List<BudgetStep> steps, List<Matrix> noises) {
        this.noises = noises;
        this.kernel = kernel;
        this.sites = sites;
        this.steps = steps;
        times = steps.stream().mapToDouble(step -> step.time() + 0.0).toArray();
        atPlace = new BudgetStates(kernel, 1, 0);
        int effects = kernel.covariates();
        Matrix[] both = sweep(
                new BudgetStates(kernel, 0, effects),
                steps.stream().map(BudgetStep::onEffects).toList());
        effectRows = new Matrix[both.length];
        effectSummaries = new double[both.length][];
        for (int gap = 0; gap < both.length; gap++) {
            // An effect does not move in time, so a query weighs its two rows alike.
            effectRows[gap] = both[gap].block(0, 0, effects, both[gap].columns());
            effectRows[gap].addBlock(0, 0, both[gap].block(effects, 0, effects, both[gap].columns()));
            effectSummaries[gap] = summary(effectRows[gap], Matrix.zeros(0, both[gap].columns()));
        }
        long rows = 2L * atPlace.count();
        mostRemembered = REMEMBERED_BYTES / (both.length * (ARRAY_BYTES + Double.BYTES * rows * (1 + rows + effects)));
    }

    public static BudgetPosterior read(BinaryReader in, FieldKernel kernel) {
        double[] places = in.readDoubles();
        in.require(places.length > 0 && places.length % kernel.axes() == 0, "sites of the wrong shape");
        Points sites = new Points(places, places.length / kernel.axes(), kernel.axes());
        BudgetStep[] steps = new BudgetStep[in.readCount(Double.BYTES)];
        Arrays.setAll(steps, step -> BudgetStep.read(in, sites.count()));
        in.require(steps.length > 0, "a field without readings");
        for (int step = 0; step < steps.length; step++) {
            int filtered = step == 0 ? 1 : steps[step - 1].forward().columns();
            int smoothed =
                    step + 1 == steps.length ? 1 : steps[step + 1].backward().columns();
            in.require(
                    steps[step].fits(kernel.covariates(), filtered, smoothed)
                            && (step == 0 || steps[step - 1].time() < steps[step].time()),
                    "times that do not fit together");
        }
        List<Matrix> noises = in.isAtEnd()
                ? List.of()
                : Arrays.stream(steps)
                        .map(step -> step.actions().count())
                        .map(sums -> new Matrix(in.readDoubles(sums * sums), sums, sums))
                        .toList();
        return new BudgetPosterior(kernel, sites, List.of(steps), noises);
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(sites.values());
        out.writeInt(steps.size());
        steps.forEach(step -> step.write(out));
        noises.forEach(noise -> out.writeDoubles(noise.values()));
    }

    List<BudgetStep> steps() {
        return steps;
    }

    /** At points of a time, a place and covariates. */
    public Posterior predict(Points queries) {
        Points places = FieldModel.placesOf(queries, kernel.axes());
        Posterior posterior = Posterior.zeros(queries.count());
        for (int[] together : Indices.group(places.firstEqual(), places.count())) {
            if (together.length > 0) {
                double[][] summaries = summaries(places.select(new int[] {together[0]}));
                Arrays.stream(together).forEach(query -> answer(queries, query, summaries, posterior));
            }
        }
        return posterior;
    }

    /** The covariance of the errors at such points. Its diagonal is at most the variance of {@link #predict}, and equal to it if no factor was truncated. */
    public Matrix covariance(Points queries) {
        if (noises.isEmpty()) {
            throw new InvalidInputException(
                    "This model was saved by a release that kept too little for joint samples. Train it again.");
        }
        BudgetErrors errors = new BudgetErrors(kernel, sites, steps, noises, queries);
        Points places = FieldModel.placesOf(queries, kernel.axes());
        for (int[] together : Indices.group(places.firstEqual(), places.count())) {
            if (together.length > 0) {
                List<Matrix> withActions = withActions(places.select(new int[] {together[0]}));
                Matrix[] rows = sweep(atPlace, withActions);
                for (int query : together) {
                    double time = queries.get(query, StateSpaceModel.TIME);
                    int gap = gapOf(time);
                    double[] factor = Matrix.ofRow(stateLoading(time, gap))
                            .times(rows[gap])
                            .values();
                    Vectors.addScaled(
                            factor,
                            1,
                            Matrix.ofRow(covariatesOf(queries, query))
                                    .times(effectRows[gap])
                                    .values());
                    errors.describe(query, gap, factor, withActions);
                }
            }
        }
        return errors.covariance();
    }

    private int gapOf(double time) {
        int found = Arrays.binarySearch(times, time + 0.0);
        return found >= 0 ? found : -found - 1;
    }

    /** The weights of a place's states at the start of the time's gap, and then of those at its end. */
    private double[] stateLoading(double time, int gap) {
        double[] loading = new double[2 * atPlace.count()];
        for (int term = 0; term < atPlace.terms(); term++) {
            int order = kernel.orders()[term];
            double[] since = atPlace.transition(term, gap > 0 ? time - times[gap - 1] : Double.NaN);
            double[] until = atPlace.transition(term, gap < times.length ? times[gap] - time : Double.NaN);
            for (int state = 0; state < order; state++) {
                loading[atPlace.first(term) + state] = since[state];
                loading[atPlace.count() + atPlace.first(term) + state] = until[state * order];
            }
        }
        return loading;
    }

    private double[] covariatesOf(Points queries, int query) {
        return Vectors.of(kernel.covariates(), effect -> queries.get(query, 1 + kernel.axes() + effect));
    }

    private void answer(Points queries, int query, double[][] summaries, Posterior posterior) {
        double time = queries.get(query, StateSpaceModel.TIME);
        int gap = gapOf(time);
        int own = 2 * atPlace.count();
        double[] loading = Arrays.copyOf(stateLoading(time, gap), own + kernel.covariates());
        double prior = 0;
        for (int term = 0; term < atPlace.terms(); term++) {
            prior += kernel.variance(term);
        }
        double[] covariates = covariatesOf(queries, query);
        System.arraycopy(covariates, 0, loading, own, covariates.length);
        prior += kernel.effectVariance() * Vectors.dot(covariates, covariates);

        double[] ofPlace = evaluate(summaries[gap], own, loading);
        double[] ofEffects = evaluate(effectSummaries[gap], covariates.length, covariates);
        posterior.mean()[query] = ofPlace[0] + ofEffects[0];
        posterior.variance()[query] = Math.max(0, prior - ofPlace[1] - ofEffects[1]);
        posterior.priorVariance()[query] = prior;
    }

    /** What the rows of a summary add to the mean and take from the variance. The others' weights follow theirs. */
    private static double[] evaluate(double[] summary, int rows, double[] loading) {
        double mean = 0;
        double explained = 0;
        for (int row = 0; row < rows; row++) {
            mean += loading[row] * summary[row];
            for (int other = 0; other < loading.length; other++) {
                explained += loading[row] * loading[other] * summary[(1 + other) * rows + row];
            }
        }
        return new double[] {mean, explained};
    }

    /** For each time, the prior covariance of the place's states with the actions. */
    private List<Matrix> withActions(Points place) {
        SiteCovariance covariance = new SiteCovariance(kernel, sites);
        List<Matrix> withActions = steps.stream()
                .map(step -> Matrix.zeros(atPlace.count(), step.actions().count()))
                .toList();
        double[] row = new double[sites.count()];
        for (int term = 0; term < atPlace.terms(); term++) {
            covariance.ofTerm(term, place, 0, row);
            for (int step = 0; step < steps.size(); step++) {
                steps.get(step).actions().sum(row, withActions.get(step), atPlace.first(term));
            }
        }
        return withActions;
    }

    private double[][] summaries(Points place) {
        List<Double> key = Arrays.stream(place.values()).boxed().toList();
        double[][] known = remembered.get(key);
        if (known != null) {
            return known;
        }
        Matrix[] rows = sweep(atPlace, withActions(place));
        double[][] summaries = new double[rows.length][];
        Arrays.setAll(summaries, gap -> summary(rows[gap], effectRows[gap]));
        // Queries tend to go round the places, time after time, so evicting the oldest would keep none that is wanted.
        if (remembered.size() < mostRemembered) {
            remembered.put(key, summaries);
        }
        return summaries;
    }

    /** Column by column: the rows' means, the inner products of their factors, and twice those with the others'. */
    private static double[] summary(Matrix rows, Matrix others) {
        Matrix factor = rows.block(0, 1, rows.rows(), rows.columns() - 1);
        Matrix otherFactor = others.block(0, 1, others.rows(), others.columns() - 1);
        return SiteStrip.joined(List.of(
                rows.column(0),
                factor.timesTranspose(factor).values(),
                factor.timesTranspose(otherFactor).scale(2).values()));
    }

    /**
     * For each gap, from that before the first time to that after the last: a row for each state at its start, and one for
     * each at its end. A query is a weighted sum of them, whose first entry is its mean and whose other entries' squares
     * add up to the variance explained.
     */
    private Matrix[] sweep(BudgetStates states, List<Matrix> withActions) {
        int height = states.count();
        int count = steps.size();
        Matrix[] filtered = new Matrix[count + 1];
        filtered[0] = Matrix.zeros(height, 1);
        for (int step = 0; step < count; step++) {
            double gap = step == 0 ? 0 : times[step] - times[step - 1];
            filtered[step + 1] = states.movedBeside(filtered[step], gap, false, withActions.get(step))
                    .times(steps.get(step).forward());
        }
        Matrix[] rows = new Matrix[count + 1];
        rows[count] = Matrix.zeros(2 * height, filtered[count].columns());
        rows[count].addBlock(0, 0, filtered[count]);
        Matrix message = Matrix.zeros(height, 1);
        for (int step = count - 1; step >= 0; step--) {
            double gap = step + 1 == count ? 0 : times[step + 1] - times[step];
            message = states.movedBeside(message, gap, true, withActions.get(step))
                    .times(steps.get(step).backward());
            int rank = filtered[step].columns() - 1;
            Matrix later = Matrix.zeros(2 * height, message.columns());
            later.addBlock(
                    0,
                    0,
                    filtered[step]
                            .block(0, 1, height, rank)
                            .times(steps.get(step).coupling())
                            .scale(-1));
            later.addBlock(height, 0, message);
            rows[step] = Matrix.zeros(2 * height, rank + message.columns());
            rows[step].addBlock(0, 0, filtered[step]);
            rows[step].addBlock(0, 0, later.block(0, 0, 2 * height, 1));
            rows[step].addBlock(0, 1 + rank, later.block(0, 1, 2 * height, message.columns() - 1));
        }
        return rows;
    }
}
