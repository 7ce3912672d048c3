package io.copse.kernels.drivers;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The regression that all series of a sample share, on its way to convergence. */
final class SharedFit {
    final DriverTerms terms;
    final List<DriverTerms.Column> columns;
    final List<DrivenRows> series;
    private List<DrivenRows.Working> working;
    private List<BlockRegression> regression = List.of();
    private Penalties penalties = Penalties.NO_COLUMNS;
    private double[][] fits;
    private double typicalError;

    /** Takes a first step, under mild penalties. */
    SharedFit(DriverTerms terms, List<Rows> sample, double zero, double typicalDeviation) {
        this.terms = terms;
        columns = terms.columns();
        series = sample.stream()
                .map(rows -> DrivenRows.of(rows, terms, SeriesBaseline.of(rows, terms, zero, typicalDeviation)))
                .toList();
        fits = BlockRegression.zeros(columns.size());
        working = series.stream().map(DrivenRows::start).toList();
        gather();
        penalties = Penalties.of(regression, columns, SharedFit::firstShare);
        solve();
    }

    /** One Gauss-Newton step, which also weighs outliers anew. Dates have passed their own test, and may all lie in one fold. */
    void step(boolean tune) {
        working = series.stream()
                .map(each -> each.linearised(each.effects(fits[BlockRegression.WHOLE])))
                .toList();
        gather();
        penalties = tune
                ? Penalties.of(regression, columns, SharedFit::firstShare)
                        .tuned(regression, columns, family -> family == Family.DATES)
                : penalties;
        solve();
    }

    LinearEffects effects() {
        return new LinearEffects(columns, fits, List.of(), Penalties.NO_COLUMNS, typicalError);
    }

    /** The share of the held-out loss without some families that they remove. */
    double gainOf(Predicate<Family> some) {
        return 1
                - penalties.heldOutLoss(regression, columns)
                        / penalties.without(some).heldOutLoss(regression, columns);
    }

    /** The share of the loss without the dates that they remove from the rows that they were learned on. */
    double gainOfDates() {
        BlockRegression sums = regression.get(0);
        return 1
                - sums.loss(penalties.byColumn(columns))
                        / sums.loss(penalties
                                .without(family -> family == Family.DATES)
                                .byColumn(columns));
    }

    /** Comparable between forms: the mean logarithm of each series' held-out absolute error, in the labels' units. */
    double logError() {
        return series.stream()
                        .mapToDouble(each -> {
                            double[] errors =
                                    Vectors.plus(each.values(), -1, each.expected(each.effectsOutOfFold(fits)));
                            return each.count()
                                    * Math.log(each.baseline().unit() * Noise.deviationOf(errors) + Double.MIN_NORMAL);
                        })
                        .sum()
                / series.stream().mapToInt(DrivenRows::count).sum();
    }

    List<DateRule> recurringDates() {
        Map<Long, double[]> byDay = new TreeMap<>();
        for (DrivenRows each : series) {
            DrivenRows.Working own = each.linearised(each.effects(fits[BlockRegression.WHOLE]));
            double deviation = Noise.forWeights(typicalError, own.errors());
            for (int row = 0; row < each.count(); row++) {
                double[] sums = byDay.computeIfAbsent(
                        CalendarTerms.dayOf(each.rows().points().get(row, Sampling.TIME)), day -> new double[2]);
                double weight = own.weights()[row] / (deviation * deviation);
                sums[0] += weight * own.residuals()[row];
                sums[1] += weight;
            }
        }
        return new DateSearch(
                        byDay.keySet().stream().mapToLong(day -> day).toArray(),
                        terms.calendar().days(),
                        byDay.values().stream()
                                .mapToDouble(sums -> sums[0] / sums[1])
                                .toArray())
                .find();
    }

    private void gather() {
        typicalError = Spread.typical(working.stream().mapToDouble(each -> Noise.deviationOf(each.errors())));
        BlockRegression sums = new BlockRegression(columns.size(), Indices.range(columns.size()));
        working.forEach(each -> sums.add(each.robust(typicalError), BlockRegression.zeros(columns.size())));
        regression = List.of(sums);
    }

    private void solve() {
        fits = regression.get(0).solve(penalties.byColumn(columns));
    }

    private static double firstShare(Family family) {
        return switch (family) {
            case TREND, CYCLE, DAY, WEEK, WEEKEND, YEAR, MONTH_LENGTH, DATES, HOLIDAYS, LINE -> 0.002;
            case BEND, AVERAGE, WORKING_DAYS -> 0.02;
            default -> 0.2;
        };
    }
}
