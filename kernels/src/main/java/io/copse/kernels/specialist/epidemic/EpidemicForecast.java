package io.copse.kernels.specialist.epidemic;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;

/**
 * A region's past and future, as the moments of an ensemble. Each member draws a smooth case curve, finds the transmission
 * rates that explain it, and carries them on by a GP. {@link Reporting} turns their deaths into recorded ones.
 *
 * @param deaths cumulative, for each day from the first
 * @param curves for the same days, in the order of {@link #CURVES}
 */
public record EpidemicForecast(LatentGaussians deaths, List<LatentGaussians> curves) {
    public static final List<String> CURVES =
            List.of("compartment_deaths", "reproduction_number", "transmission_rate", "daily_risk");

    private static final int DRAWS = 200;

    /** Of deaths beyond the record. Even a recorded day has so many, because a distribution needs a spread. */
    private static final double LEAST_DEATHS = 1e-6;

    /** The transmission rate is carried on from so many of its latest days. */
    private static final int RATE_DAYS = 60;

    /** Without a death on record the drift is all but unknown, and a log-normal variance would be absurd. */
    private static final double MOST_LOG_VARIANCE = 2;

    public static EpidemicForecast of(RegionHistory region, Reporting reporting, int daysAhead, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Outbreak> members = region.ensemble(DRAWS, random);
        carryOn(members, daysAhead + 1, random);
        int total = region.deaths().length + daysAhead;
        double population = region.first().population();
        double recovery = region.disease().recovery();
        return new EpidemicForecast(
                recorded(region.deaths(), members, reporting, total),
                List.of(
                        moments(
                                members,
                                total,
                                (member, day) -> member.days().get(day).dead()),
                        moments(
                                members,
                                total,
                                (member, day) -> member.transmissions().get(day)
                                        * member.days().get(day).susceptible()
                                        / (recovery * population)),
                        moments(
                                members,
                                total,
                                (member, day) -> member.transmissions().get(day)),
                        moments(
                                members,
                                total,
                                (member, day) -> member.transmissions().get(day)
                                        * member.days().get(day).infectious()
                                        / population)));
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

    /** The record, and then its last total plus the new deaths. Their doubt is that of the cases to come, of the drift, and of chance. */
    private static LatentGaussians recorded(double[] past, List<Outbreak> members, Reporting reporting, int total) {
        int days = past.length;
        List<double[]> paths = members.stream()
                .map(member -> reporting.expected(Arrays.copyOf(member.dead(), total), days))
                .toList();
        double[] typical = Vectors.of(
                total,
                day -> paths.stream().mapToDouble(path -> path[day]).average().orElseThrow());
        Reporting.DeathRates ahead = reporting.ahead(past, typical);
        double[] rates = ahead.rates();
        LatentGaussians deaths = new LatentGaussians(
                Vectors.of(total, day -> past[Math.min(day, days - 1)] + LEAST_DEATHS),
                new double[total],
                Vectors.filled(total, LEAST_DEATHS));
        double[] addedByMember = new double[paths.size()];
        double added = 0;
        double byDrift = 0;
        for (int day = 0; day < rates.length; day++) {
            added += rates[day];
            for (int earlier = 0; earlier <= day; earlier++) {
                byDrift += (earlier == day ? 1 : 2)
                        * rates[day]
                        * rates[earlier]
                        * Math.expm1(
                                Math.min(MOST_LOG_VARIANCE, ahead.covariance().get(day, earlier)));
            }
            double byCases = 0;
            for (int member = 0; member < paths.size(); member++) {
                addedByMember[member] += rates[day] * Math.exp(paths.get(member)[days + day] - typical[days + day]);
                // By logarithms, or the few members that explode would decide the width.
                byCases += Math.pow(added * Math.log(addedByMember[member] / added), 2) / paths.size();
            }
            deaths.mean()[days + day] += added;
            deaths.variance()[days + day] = Math.max(0, byDrift) + byCases;
            deaths.noise()[days + day] += reporting.dispersion() * added;
        }
        return deaths;
    }

    /** The logarithm of each member's rate goes on by one GP for all. It returns to where the cases hold steady, as people respond to them. */
    private static void carryOn(List<Outbreak> members, int daysAhead, SplittableRandom random) {
        int known = members.get(0).transmissions().size();
        int recent = Math.min(RATE_DAYS, known);
        List<double[]> logRates = members.stream()
                .map(member -> Vectors.of(
                        recent, day -> Math.log(member.transmissions().get(known - recent + day))))
                .toList();
        DailyGp rates = DailyGp.fit(centred(logRates.get(0), members.get(0)));
        Matrix weights = rates.weights(recent, recent + daysAhead);
        Matrix departures = rates.paths(recent, recent + daysAhead).departures(members.size(), random);
        for (int draw = 0; draw < members.size(); draw++) {
            double[] own = logRates.get(draw);
            double[] ahead = weights.times(centred(own, members.get(draw)));
            double level = Math.log(members.get(draw).steadyTransmission());
            double most = Arrays.stream(own).max().orElseThrow() + 1;
            for (int day = 0; day < daysAhead; day++) {
                members.get(draw).advance(Math.exp(Math.min(most, level + ahead[day] + departures.get(draw, day))));
            }
        }
    }

    private static double[] centred(double[] logRates, Outbreak member) {
        double steady = Math.log(member.steadyTransmission());
        return Vectors.of(logRates.length, at -> logRates[at] - steady);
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
