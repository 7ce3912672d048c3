package io.copse.kernels.drivers;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.SparseRows;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What the trees of {@link PooledTrees} see of a row: the calendar, the shared linear effects, the covariates with their recent
 * averages, and the series' size and attributes.
 */
record TreeFeatures(DriverTerms terms, LinearEffects linear, int[] attributes) {
    /** Below any real value. */
    private static final double MISSING = -1e300;

    /** @param known only so many of the covariates that vary are read, and the others are taken to be as usual */
    Points of(Points points, SparseRows design, SeriesBaseline baseline, int known) {
        List<IntToDoubleFunction> features = new ArrayList<>();
        addCalendar(points.column(Sampling.TIME), features);
        List<Integer> read = terms.covariates().stream()
                .limit(known)
                .map(CovariateTerms::covariate)
                .toList();
        features.add(effect(design, column -> column.family().role == Family.Role.PROFILE));
        features.add(effect(design, column -> column.family().role == Family.Role.EVENT));
        features.add(effect(design, column -> read.contains(column.covariate())));
        features.add(row -> baseline.unit());
        features.add(row -> baseline.deviation() / baseline.unit());
        for (int attribute : attributes) {
            features.add(row -> points.get(row, 1 + attribute));
        }
        boolean remembers = linear.remembers();
        for (int at = 0; at < terms.covariates().size(); at++) {
            CovariateTerms each = terms.covariates().get(at);
            boolean isRead = at < known;
            if (each.isCategory()) {
                features.add(effect(design, column -> isRead && column.covariate() == each.covariate()));
                continue;
            }
            double centre = baseline.centres()[at];
            int first = remembers ? terms.memory().coordinateOf(each.covariate()) : -1;
            features.add(row -> centre);
            if (first >= 0) {
                features.add(row -> isRead
                        ? each.standardised(points.get(row, 1 + each.covariate()), centre)
                                - each.standardised(points.get(row, first + Memory.LAGS + 1), centre)
                        : 0);
            }
            IntStream.concat(
                            IntStream.of(1 + each.covariate()),
                            first < 0
                                    ? IntStream.empty()
                                    : IntStream.concat(
                                            IntStream.of(first),
                                            IntStream.range(
                                                    first + Memory.LAGS, first + Memory.LAGS + Memory.AVERAGES)))
                    .forEach(coordinate ->
                            features.add(row -> isRead ? each.standardised(points.get(row, coordinate), centre) : 0));
        }
        Points seen = Points.zeros(points.count(), features.size());
        for (int feature = 0; feature < features.size(); feature++) {
            for (int row = 0; row < points.count(); row++) {
                double value = features.get(feature).applyAsDouble(row);
                seen.set(row, feature, Double.isNaN(value) ? MISSING : value);
            }
        }
        return seen;
    }

    private void addCalendar(double[] times, List<IntToDoubleFunction> features) {
        CalendarTerms calendar = terms.calendar();
        if (calendar.hasHours()) {
            features.add(row -> CalendarTerms.phase(times[row], CalendarTerms.DAY));
            // The evening and the night are one stretch to a tree that cuts the day at noon.
            features.add(row -> CalendarTerms.phase(times[row] + CalendarTerms.DAY / 2, CalendarTerms.DAY));
        }
        if (calendar.hasWeekdays()) {
            features.add(row -> CalendarTerms.weekdayOf(CalendarTerms.dayOf(times[row]))
                    + CalendarTerms.phase(times[row], CalendarTerms.DAY));
            features.add(row -> calendar.isHoliday(CalendarTerms.dayOf(times[row]))
                    ? 7
                    : CalendarTerms.weekdayOf(CalendarTerms.dayOf(times[row])));
        }
        // The shape of a day follows the daylight. For longer rows, trees would only learn one year's accidents.
        if (calendar.hasHours() && calendar.span() > CalendarTerms.YEAR / 2) {
            features.add(row -> CalendarTerms.phase(times[row], CalendarTerms.YEAR));
            features.add(row -> Math.cos(2 * Math.PI * CalendarTerms.phase(times[row], CalendarTerms.YEAR)));
        }
        for (double period : calendar.cycles()) {
            features.add(row -> CalendarTerms.phase(times[row], period));
        }
    }

    private IntToDoubleFunction effect(SparseRows design, Predicate<DriverTerms.Column> kept) {
        double[] coefficients = linear.only(kept, linear.shared()[BlockRegression.WHOLE]);
        return row -> design.dot(row, coefficients);
    }
}
