package io.copse.kernels.drivers;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Learns {@link Drivers} from a sample of series. Every choice is judged on blocks of time that are held out of all series at once.
 *
 * @param categories the covariates that are not numbers
 * @param attributes those that never change within a series; like the categories, ascending
 * @param zero what to add to a label to count it from its own zero
 * @param mayMultiply false if effects must add
 */
public record DriverLearner(
        CalendarTerms calendar,
        Memory memory,
        int[] categories,
        int[] attributes,
        double zero,
        boolean mayMultiply,
        long seed) {
    /** Shares of the held-out loss: what the drivers must remove, but at least the luck of so many rows; and what a lent season must. */
    private static final double LEAST_GAIN = 0.02;

    private static final double LUCKY_ROWS = 8;
    private static final double LEAST_SEASON_GAIN = 0.1;
    /** Where covariates do less than this, a second opinion on them only adds noise. */
    private static final double LEAST_GAIN_TO_TEMPER = 0.1;
    /** In the logarithm of the error. On a level that hardly moves the forms look alike, and proportion is the safer guess. */
    private static final double ADDITIVE_EVIDENCE = 0.01;

    /** Of the labels, for effects to multiply: sales have their returns. */
    private static final double MOST_NEGATIVE = 0.05;

    private static final int LEAST_ROWS = 32;
    private static final int MOST_BENT = 24;
    private static final int MOST_GROUPINGS = 4;
    private static final int TUNED_GROUPS = 64;
    private static final double FIRST_DEPARTURE_SHARE = 0.5;
    private static final int LEAST_TREE_ROWS = 500;

    /** Drivers that earn something.
     *
     * @param forAll false if all that they offer is seasons, which only a series too short to learn them needs */
    public record Learned(Drivers drivers, boolean forAll) implements Serializable {}

    /** Runs {@link FoldTrees.Training#grow} for each fold. */
    public interface Grower extends Function<FoldTrees.Training, List<FoldTrees.Grown>> {}

    /**
     * Empty if the drivers earn nothing.
     *
     * @param all each by ascending time, as {@link Memory} has expanded it
     */
    public Optional<Learned> learn(List<Rows> all, Grower grower) {
        List<Rows> sample = all.stream()
                .map(Noise::winsorised)
                .filter(rows -> Spread.of(rows.labels()).deviation() > 0)
                .toList();
        int rows = sample.stream().mapToInt(Rows::count).sum();
        if (rows < LEAST_ROWS) {
            return Optional.empty();
        }
        double typicalDeviation = Spread.typical(
                sample.stream().mapToDouble(each -> Spread.of(each.labels()).deviation()));
        SharedFit fit = likelierForm(sample, typicalDeviation);
        List<DateRule> dates = calendar.hasDates() ? fit.recurringDates() : List.of();
        fit = dates.isEmpty() ? fit : new SharedFit(fit.terms.with(dates), sample, zero, typicalDeviation);
        fit.step(true);
        fit.step(false);
        boolean forAll = Math.max(fit.gainOf(family -> !family.isSeasonal()), fit.gainOfDates())
                > Math.max(LEAST_GAIN, LUCKY_ROWS / rows);
        if (!forAll
                && (sample.size() == 1
                        || !fit.terms.covariates().isEmpty()
                        || !(fit.gainOf(family -> family.isSeasonal() && family != Family.TREND)
                                > LEAST_SEASON_GAIN))) {
            return Optional.empty();
        }
        LinearEffects linear = sample.size() > 1 ? withDepartures(fit) : fit.effects();
        Drivers drivers = new Drivers(
                fit.terms,
                attributes,
                zero,
                typicalDeviation,
                usualCentres(fit),
                linear,
                PooledTrees.NONE,
                NoiseCurve.LEVEL);
        List<double[][]> fits = fit.series.stream().map(linear::of).toList();
        PooledTrees trees = forAll && rows >= LEAST_TREE_ROWS
                ? new PooledTreeLearner(drivers, fit.series, fits, seed)
                        .learn(grower, fit.gainOf(Family::isOfCovariate) > LEAST_GAIN_TO_TEMPER)
                : PooledTrees.NONE;
        return Optional.of(new Learned(
                drivers.with(trees, noiseCurve(drivers.with(trees, NoiseCurve.LEVEL), fit.series, fits)), forAll));
    }

    private SharedFit likelierForm(List<Rows> sample, double typicalDeviation) {
        SharedFit adding = new SharedFit(terms(sample, false), sample, zero, typicalDeviation);
        double rounding = 1e-9 * (1 + Math.abs(zero));
        double negative = sample.stream()
                .flatMapToDouble(rows -> Arrays.stream(rows.labels()))
                .map(label -> label + zero < -rounding ? 1 : 0)
                .average()
                .orElseThrow();
        if (!mayMultiply || negative > MOST_NEGATIVE) {
            return adding;
        }
        SharedFit multiplying = new SharedFit(terms(sample, true), sample, zero, typicalDeviation);
        return adding.logError() < multiplying.logError() - ADDITIVE_EVIDENCE ? adding : multiplying;
    }

    private DriverTerms terms(List<Rows> sample, boolean multiplies) {
        int[] varying = IntStream.range(0, memory.covariates())
                .filter(covariate -> Arrays.binarySearch(attributes, covariate) < 0)
                .toArray();
        double last = sample.stream()
                .mapToDouble(rows -> rows.points().get(rows.count() - 1, Sampling.TIME))
                .max()
                .orElseThrow();
        return new DriverTerms(
                multiplies,
                calendar,
                memory,
                last + calendar.step() / 2,
                calendar.blockLength(Spread.typical(
                        sample.stream().mapToDouble(rows -> Sampling.of(rows).span()))),
                Arrays.stream(varying)
                        .mapToObj(covariate -> Arrays.binarySearch(categories, covariate) >= 0
                                ? CovariateTerms.ofCategory(covariate, sample)
                                : CovariateTerms.ofNumber(covariate, sample, multiplies, varying.length <= MOST_BENT))
                        .toList());
    }

    /** Groups of more series come first. */
    private LinearEffects withDepartures(SharedFit fit) {
        LinearEffects linear = fit.effects();
        List<Map.Entry<Integer, Map<Double, List<DrivenRows>>>> groupings = Arrays.stream(attributes)
                .filter(attribute -> Arrays.binarySearch(categories, attribute) >= 0)
                .mapToObj(attribute -> Map.entry(attribute, groups(fit.series, attribute)))
                .filter(grouping ->
                        grouping.getValue().size() > 1 && grouping.getValue().size() < fit.series.size())
                .sorted(Comparator.comparingInt(grouping -> grouping.getValue().size()))
                .limit(MOST_GROUPINGS)
                .toList();
        for (Map.Entry<Integer, Map<Double, List<DrivenRows>>> grouping : groupings) {
            LinearEffects above = linear;
            Collection<List<DrivenRows>> groups = grouping.getValue().values();
            Penalties penalties = tuned(above, groups.stream());
            if (penalties.usedOf(fit.columns).length > 0) {
                linear = above.with(new GroupEffects(
                        grouping.getKey(),
                        grouping.getValue().keySet().stream()
                                .mapToDouble(code -> code)
                                .toArray(),
                        groups.stream()
                                .map(group -> departures(above, group).solve(penalties.byColumn(above.columns())))
                                .toList()));
            }
        }
        return linear.withOwn(tuned(linear, fit.series.stream().map(List::of)));
    }

    private static Map<Double, List<DrivenRows>> groups(List<DrivenRows> series, int attribute) {
        return series.stream()
                .filter(each -> !Double.isNaN(each.rows().points().get(0, 1 + attribute)))
                .collect(Collectors.groupingBy(
                        each -> each.rows().points().get(0, 1 + attribute), TreeMap::new, Collectors.toList()));
    }

    private static Penalties tuned(LinearEffects above, Stream<List<DrivenRows>> groups) {
        List<BlockRegression> regressions = groups.limit(TUNED_GROUPS)
                .map(group -> departures(above, group))
                .toList();
        Penalties first = Penalties.of(regressions, above.columns(), family -> FIRST_DEPARTURE_SHARE);
        return first.tuned(regressions, above.columns(), family -> false);
    }

    private static BlockRegression departures(LinearEffects above, List<DrivenRows> group) {
        List<DriverTerms.Column> columns = above.columns();
        BlockRegression regression = new BlockRegression(
                columns.size(),
                IntStream.range(0, columns.size())
                        .filter(at -> columns.get(at).family().varies)
                        .toArray());
        for (DrivenRows series : group) {
            double[][] inherited = above.inherited(series.rows().points());
            regression.add(above.working(series, inherited), inherited);
        }
        return regression;
    }

    private static double[] usualCentres(SharedFit fit) {
        return Vectors.of(fit.terms.covariates().size(), at -> {
            Spread centres = Spread.of(fit.series.stream()
                    .mapToDouble(each -> each.baseline().centres()[at])
                    .toArray());
            return centres.deviation() < fit.terms.covariates().get(at).deviation() ? centres.mean() : Double.NaN;
        });
    }

    private static NoiseCurve noiseCurve(Drivers drivers, List<DrivenRows> series, List<double[][]> fits) {
        return NoiseCurve.learn(IntStream.range(0, series.size())
                .mapToObj(at -> {
                    DrivenRows own = series.get(at);

                    Effects applied = drivers.own(own.baseline(), fits.get(at)).heldOut(own, fits.get(at));
                    double[] residuals = own.residuals(own.expected(drivers.everyEffect(own, fits.get(at))));
                    return new NoiseCurve.Errors(
                            applied,
                            Vectors.of(
                                    residuals.length,
                                    row -> residuals[row] * Math.sqrt(own.rows().weights()[row])),
                            own.blocks());
                })
                .toList());
    }
}
