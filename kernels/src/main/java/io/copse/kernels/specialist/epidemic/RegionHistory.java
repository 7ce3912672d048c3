package io.copse.kernels.specialist.epidemic;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A region's compartments up to its last day, as its smoothed cases imply them.
 *
 * @param deaths as recorded, cumulative and never falling
 * @param roots of the daily cases, about their {@code level}. On that scale, counts have about the same noise at every level.
 */
public record RegionHistory(
        Disease disease,
        double[] deaths,
        double firstCases,
        double level,
        DailyGp.DailyPaths roots,
        Disease.Compartments first) {
    /** Long runs without a case would empty the infectious compartment, and the next case would need a vast rate. */
    private static final double LEAST_DAILY_CASES = 0.02;

    public static RegionHistory of(Disease disease, RegionCounts region, double testingExponent) {
        int days = region.days();
        double[] daily = region.dailyCases(testingExponent);
        double[] roots = Vectors.of(days - 1, day -> Math.sqrt(daily[day + 1] + 0.375));
        double level = Arrays.stream(roots).average().orElseThrow();
        DailyGp.DailyPaths smooth =
                DailyGp.fit(Vectors.of(days - 1, day -> roots[day] - level)).paths(0, days - 1);
        double[] deaths = RegionCounts.rising(region.deaths());
        Disease.Compartments first = Outbreak.fit(
                        disease, region.population(), cases(daily[0], level, smooth.mean()), deaths)
                .first();
        return new RegionHistory(disease, deaths, daily[0], level, smooth, first);
    }

    Outbreak central() {
        return Outbreak.following(disease, first, cases(firstCases, level, roots.mean()));
    }

    /** Each follows its own draw of the case curve. */
    List<Outbreak> ensemble(int draws, SplittableRandom random) {
        Matrix departures = roots.departures(draws, random).transposed();
        return IntStream.range(0, draws)
                .mapToObj(draw -> Outbreak.following(
                        disease,
                        first,
                        cases(firstCases, level, Vectors.plus(roots.mean(), 1, departures.column(draw)))))
                .toList();
    }

    private static double[] cases(double firstCases, double level, double[] roots) {
        return RegionCounts.accumulate(Vectors.of(
                roots.length + 1,
                day -> day == 0
                        ? firstCases
                        : Math.max(LEAST_DAILY_CASES, Math.pow(Math.max(0, level + roots[day - 1]), 2) - 0.125)));
    }
}
