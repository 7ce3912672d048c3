package io.copse.kernels.specialist.epidemic;

import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.optimize.Simplex;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/**
 * How recorded deaths follow those of the compartments, which all regions share. The paper adds a GP to the running total. Real
 * fatality and testing drift, so that this residual grows without bound; ours multiplies the new deaths instead, and a total
 * cannot fall. Weeks are counted back from the last day, which removes the cycle of weekdays.
 *
 * @param elasticity the power of the compartments' deaths that the records follow. Below 1, a surge of cases is partly one of tests.
 * @param delay the mean days until a death is recorded
 * @param variance with {@code length} in days, of the Matérn 3/2 drift of the logarithm of the ratio
 * @param dispersion a count's variance over its mean
 * @param backlog the variance of the share of a week's deaths that is recorded in the week before or after
 */
public record Reporting(
        double elasticity, double delay, double variance, double length, double dispersion, double backlog)
        implements Serializable {
    private static final int WEEK = 7;
    private static final int MOST_WEEKS = 16;
    private static final int EVALUATIONS = 150;
    private static final int MOST_STEPS = 30;
    private static final double TOLERANCE = 1e-6;
    /** Of the logarithm of a region's usual ratio. */
    private static final double LEVEL_VARIANCE = 25;

    private static final double LEAST_DAILY_DEATHS = 1e-6;

    /** The priors of the elasticity and of the others' logarithms, which matter where there are few regions. */
    private static final double[] USUAL = {0.8, 1.5, -1, 3.5, 0.3, -3};

    private static final double[] DEVIATIONS = {0.3, 1, 1.5, 1, 0.5, 1.5};

    /**
     * The deaths of each day after the last.
     *
     * @param covariance of the logarithms of the rates
     */
    record DeathRates(double[] rates, Matrix covariance) {}

    /** Laplace's approximation of the drift, by weeks. */
    private record WeeklyMode(double[] weights, Cholesky factor, double level, double logEvidence) {}

    /** By the marginal likelihood of the regions' latest weeks. */
    public static Reporting learn(List<RegionHistory> regions) {
        List<double[]> modelled =
                regions.stream().map(region -> region.central().dead()).toList();
        return at(Simplex.minimize(
                        point -> {
                            Reporting tried = at(point);
                            return Vectors.dot(point, point) / 2
                                    - IntStream.range(0, regions.size())
                                            .mapToDouble(region -> tried.mode(
                                                            regions.get(region).deaths(),
                                                            tried.expected(
                                                                    modelled.get(region), modelled.get(region).length))
                                                    .logEvidence)
                                            .sum();
                        },
                        new double[USUAL.length],
                        EVALUATIONS,
                        0.02)
                .point());
    }

    /**
     * For each day, the logarithm of the deaths that the compartments lead one to expect, over those of the last week on record.
     *
     * @param dead the compartments' running total, which may go on after the recorded days
     */
    double[] expected(double[] dead, int recordedDays) {
        double[] delayed = new double[dead.length];
        delayed[0] = LEAST_DAILY_DEATHS + dead[1] - dead[0];
        for (int day = 1; day < dead.length; day++) {
            delayed[day] = (delay * delayed[day - 1] + LEAST_DAILY_DEATHS + dead[day] - dead[day - 1]) / (delay + 1);
        }
        double last = Arrays.stream(delayed, recordedDays - WEEK, recordedDays).sum();
        return Vectors.of(dead.length, day -> elasticity * Math.log(WEEK * delayed[day] / last));
    }

    /** @param expected as {@link #expected} gives it, for the recorded days and those to come */
    DeathRates ahead(double[] deaths, double[] expected) {
        WeeklyMode mode = mode(deaths, expected);
        int weeks = mode.weights.length;
        int days = expected.length - deaths.length;
        Matrix cross = covariance(days, day -> day + 1, weeks, week -> middleOf(week, weeks));
        double[] drift = cross.times(mode.weights);
        Matrix covariance = covariance(days, day -> day + 1, days, day -> day + 1);
        mode.factor.whitenRows(cross);
        covariance.addProduct(-1, cross, false, cross, true);
        // Given counts, a rate's mean is close to the exponential of its logarithm's mode, as it is exactly under a
        // gamma prior.
        return new DeathRates(
                Vectors.of(days, day -> Math.exp(mode.level + expected[deaths.length + day] + drift[day]) / WEEK),
                covariance);
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%.0f days after the compartments' deaths, with elasticity %.2f and dispersion %.1f",
                delay,
                elasticity,
                dispersion);
    }

    private static Reporting at(double[] point) {
        double[] values = Vectors.of(point.length, at -> USUAL[at] + DEVIATIONS[at] * point[at]);
        return new Reporting(
                Math.max(0, values[0]),
                Math.exp(values[1]),
                Math.exp(values[2]),
                Math.exp(values[3]),
                Math.max(1, Math.exp(values[4])),
                Math.exp(values[5]));
    }

    private WeeklyMode mode(double[] deaths, double[] expected) {
        int weeks = Math.min(MOST_WEEKS, (deaths.length - 1) / WEEK);
        IntUnaryOperator before = week -> deaths.length - 1 - WEEK * (weeks - week);
        double[] counts =
                Vectors.of(weeks, week -> deaths[before.applyAsInt(week + 1)] - deaths[before.applyAsInt(week)]);
        double[] shape = Vectors.of(
                weeks,
                week -> Arrays.stream(expected, before.applyAsInt(week) + 1, before.applyAsInt(week + 1) + 1)
                                .map(Math::exp)
                                .sum()
                        / WEEK);
        double level = Math.log(
                (Arrays.stream(counts).sum() + 0.5) / Arrays.stream(shape).sum());
        double[] prior = Vectors.of(weeks, week -> level + Math.log(shape[week]));
        Matrix covariance = covariance(weeks, week -> middleOf(week, weeks), weeks, week -> middleOf(week, weeks));
        double[] logRates = Vectors.of(weeks, week -> Math.log(counts[week] + 0.5));
        for (int step = 0; ; step++) {
            double[] from = logRates;
            Triangle noisy = Triangle.of(covariance);
            IntStream.range(0, weeks).forEach(week -> noisy.addToDiagonal(week, dispersion * Math.exp(-from[week])));
            Cholesky factor = Cholesky.of(noisy);
            double[] weights = factor.solve(
                    Vectors.of(weeks, week -> from[week] - prior[week] + counts[week] * Math.exp(-from[week]) - 1));
            double[] drift = covariance.times(weights);
            double[] shift = Vectors.of(weeks, week -> prior[week] + drift[week] - from[week]);
            if (Vectors.dot(shift, shift) < TOLERANCE || step == MOST_STEPS) {
                double fit = IntStream.range(0, weeks)
                        .mapToDouble(week -> logDensity(counts[week], prior[week] + drift[week])
                                + (Math.log(dispersion) - from[week]) / 2)
                        .sum();
                return new WeeklyMode(
                        weights, factor, level, fit - (Vectors.dot(weights, drift) + factor.logDeterminant()) / 2);
            }
            logRates = Vectors.plus(
                    from,
                    Math.min(1, 2 / Arrays.stream(shift).map(Math::abs).max().orElseThrow()),
                    shift);
        }
    }

    /** Of a Poisson count that comes in batches the size of the dispersion. */
    private double logDensity(double count, double logRate) {
        double batches = count / dispersion;
        return batches * (logRate - Math.log(dispersion))
                - Math.exp(logRate) / dispersion
                - Gamma.logGamma(batches + 1)
                - (count > 0 ? Math.log(dispersion) : 0);
    }

    /** In days after the last on record. */
    private static int middleOf(int week, int weeks) {
        return WEEK * (week - weeks) + WEEK / 2 + 1;
    }

    /** What one week holds back, the next makes up. */
    private Matrix covariance(int rows, IntUnaryOperator rowDay, int columns, IntUnaryOperator columnDay) {
        return new Matrix(
                Vectors.of(rows * columns, at -> {
                    int one = rowDay.applyAsInt(at % rows);
                    int other = columnDay.applyAsInt(at / rows);
                    int weeksApart = Math.abs(Math.floorDiv(one - 1, WEEK) - Math.floorDiv(other - 1, WEEK));
                    return LEVEL_VARIANCE
                            + variance * Matern.MATERN32.correlation(Math.abs(one - other) / length)
                            + (weeksApart == 0 ? backlog : weeksApart == 1 ? -backlog / 2 : 0);
                }),
                rows,
                columns);
    }
}
