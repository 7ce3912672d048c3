package io.copse.kernels.specialist.epidemic;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A region's past and future, as the moments of an ensemble. Each member draws a smooth case curve, finds the transmission
 * rates that explain it, and carries them on by a GP. A GP on the residual deaths is added to all.
 *
 * @param deaths cumulative, for each day from the first
 * @param curves for the same days, in the order of {@link #CURVES}
 */
public record EpidemicForecast(LatentGaussians deaths, List<LatentGaussians> curves) {
    public static final List<String> CURVES =
            List.of("compartment_deaths", "reproduction_number", "transmission_rate", "daily_risk");

    private static final int DRAWS = 200;

    /** Long runs without a case would empty the infectious compartment, and the next case would need a vast rate. */
    private static final double LEAST_DAILY_CASES = 0.02;

    /** The transmission rate is carried on from so many of its latest days. */
    private static final int RATE_DAYS = 60;

    public static EpidemicForecast of(
            Disease disease, RegionCounts region, double testingExponent, int daysAhead, long seed) {
        int days = region.days();
        SplittableRandom random = new SplittableRandom(seed);
        double[] daily = region.dailyCases(testingExponent);
        // On the scale of roots, counts have about the same noise at every level.
        double[] roots = Vectors.of(days - 1, day -> Math.sqrt(daily[day + 1] + 0.375));
        double level = Arrays.stream(roots).average().orElseThrow();
        DailyGp.DailyPaths smooth =
                DailyGp.fit(Vectors.of(days - 1, day -> roots[day] - level)).paths(0, days - 1);
        Function<IntToDoubleFunction, double[]> cases = departure -> RegionCounts.accumulate(Vectors.of(
                days,
                day -> day == 0
                        ? daily[0]
                        : Math.max(
                                LEAST_DAILY_CASES,
                                Math.pow(
                                                Math.max(
                                                        0,
                                                        level
                                                                + smooth.mean()[day - 1]
                                                                + departure.applyAsDouble(day - 1)),
                                                2)
                                        - 0.125)));
        Disease.Compartments first = Outbreak.fit(disease, region.population(), cases.apply(day -> 0), region.deaths())
                .first();
        Outbreak central = Outbreak.following(disease, first, cases.apply(day -> 0));

        Matrix departures = smooth.departures(DRAWS, random);
        List<Outbreak> members = IntStream.range(0, DRAWS)
                .mapToObj(draw -> Outbreak.following(disease, first, cases.apply(day -> departures.get(draw, day))))
                .toList();
        carryOn(members, daysAhead + 1, random);

        int total = days + daysAhead;
        DailyGp residual = DailyGp.fit(Vectors.plus(region.deaths(), -1, central.dead()));
        DailyGp.DailyPaths correction = residual.paths(0, total);
        LatentGaussians dead =
                moments(members, total, (member, day) -> member.days().get(day).dead());
        // Each member's deaths so far are known, so only those that it adds are in doubt.
        double[] fitted = central.dead();
        LatentGaussians anchored = moments(
                members,
                total,
                (member, day) -> fitted[Math.min(day, days - 1)]
                        + member.days().get(day).dead()
                        - member.days().get(Math.min(day, days - 1)).dead());
        LatentGaussians deaths = LatentGaussians.zeros(total);
        for (int day = 0; day < total; day++) {
            double added = anchored.mean()[day] - fitted[Math.min(day, days - 1)];
            // A total cannot fall.
            deaths.mean()[day] = Math.max(
                    day < days ? 0 : deaths.mean()[day - 1],
                    anchored.mean()[day] + correction.mean()[day]);
            deaths.variance()[day] = anchored.variance()[day]
                    + Math.max(
                            added,
                            residual.inflation() * correction.covariance().get(day, day));
            deaths.noise()[day] = residual.inflation() * residual.nugget() * residual.variance();
        }
        return new EpidemicForecast(
                deaths,
                List.of(
                        dead,
                        moments(
                                members,
                                total,
                                (member, day) -> member.transmissions().get(day)
                                        * member.days().get(day).susceptible()
                                        / (disease.recovery() * region.population())),
                        moments(
                                members,
                                total,
                                (member, day) -> member.transmissions().get(day)),
                        moments(
                                members,
                                total,
                                (member, day) -> member.transmissions().get(day)
                                        * member.days().get(day).infectious()
                                        / region.population())));
    }

    public static EpidemicForecast read(BinaryReader in) {
        double[] means = in.readDoubles();
        int days = means.length;
        in.require(days > 0, "a region without days");
        return new EpidemicForecast(
                new LatentGaussians(means, in.readDoubles(days), in.readDoubles(days)),
                CURVES.stream()
                        .map(name -> new LatentGaussians(in.readDoubles(days), in.readDoubles(days), new double[days]))
                        .toList());
    }

    public void write(BinaryWriter out) {
        Stream.of(deaths.mean(), deaths.variance(), deaths.noise()).forEach(out::writeDoubles);
        curves.forEach(curve -> Stream.of(curve.mean(), curve.variance()).forEach(out::writeDoubles));
    }

    /** The logarithm of each member's rate goes on about its own recent mean, by one GP for all. */
    private static void carryOn(List<Outbreak> members, int daysAhead, SplittableRandom random) {
        int known = members.get(0).transmissions().size();
        int recent = Math.min(RATE_DAYS, known);
        List<double[]> logRates = members.stream()
                .map(member -> Vectors.of(
                        recent, day -> Math.log(member.transmissions().get(known - recent + day))))
                .toList();
        DailyGp rates = DailyGp.fit(centred(logRates.get(0)));
        Matrix weights = rates.weights(recent, recent + daysAhead);
        Matrix departures = rates.paths(recent, recent + daysAhead).departures(members.size(), random);
        for (int draw = 0; draw < members.size(); draw++) {
            double[] own = logRates.get(draw);
            double[] ahead = weights.times(centred(own));
            double level = Arrays.stream(own).average().orElseThrow();
            double most = Arrays.stream(own).max().orElseThrow() + 1;
            for (int day = 0; day < daysAhead; day++) {
                members.get(draw).advance(Math.exp(Math.min(most, level + ahead[day] + departures.get(draw, day))));
            }
        }
    }

    private static double[] centred(double[] values) {
        double mean = Arrays.stream(values).average().orElseThrow();
        return Vectors.of(values.length, at -> values[at] - mean);
    }

    private static LatentGaussians moments(
            List<Outbreak> members, int days, ToDoubleBiFunction<Outbreak, Integer> quantity) {
        return LatentGaussians.mix(
                members.stream()
                        .map(member -> new LatentGaussians(
                                Vectors.of(days, day -> quantity.applyAsDouble(member, day)),
                                new double[days],
                                new double[days]))
                        .toList(),
                Vectors.filled(members.size(), 1));
    }
}
