package io.copse.kernels.temporal;

import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.covariance.Periodogram;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Fits each {@link Structure} to a series, since a mix of plain views forecasts better than the likeliest one (Bates and
 * Granger, 1969, "The combination of forecasts"). Labels should have mean 0 and variance about 1.
 *
 * @param shifts for each structure, how far the hyperparameters of other series lie from their prior's centres
 * @param driven whether drivers were taken out of the labels. What they missed then comes and goes, and a walk would make it last.
 * @param removedPeriods seasons that were taken out with them
 */
public record CombinationLearner(
        SeriesLearner learner, Map<Structure, Map<String, Double>> shifts, boolean driven, List<Double> removedPeriods)
        implements Serializable {
    private static final int EVALUATIONS = 40;

    /** With fewer rows, hyperparameters are averaged over. */
    private static final int ROWS_TO_SETTLE = 40;

    private static final int ROWS_FOR_SMOOTH = 100;

    /** In rows times squared states: beyond these, three structures are fitted, and then only the smooth one. */
    private static final double WORK_FOR_ALL = 5e5;

    private static final double WORK_FOR_SEVERAL = 3e7;
    private static final int ROWS_FOR_SEVERAL = 65_536;

    /** An expected season is assumed if the rows span so many cycles. Any other must repeat often for all to take it. */
    private static final double CYCLES_TO_ASSUME = 1.5;

    private static final double CYCLES_TO_TRUST = 5;

    /** An assumed season gets every harmonic if there are no more than the months have, and otherwise a few. */
    private static final int ALL_HARMONICS = 6;

    private static final int FEW_HARMONICS = 3;

    /** The other series' shifts are drawn towards none as if by so many series. */
    private static final double PRIOR_SERIES = 6;

    private static final int PILOT_ROWS = 200;

    /** Drivers have taken the calendar's seasons. Others are sought if a line is this many times as strong as chance allows. */
    private static final double STRONG_LINE = 4;

    /** Drivers leave few hyperparameters to learn. */
    private static final int DRIVEN_TUNING_ROWS = 4096;

    /** In harmonics. */
    private static final double ECHO_WIDTH = 0.03;

    /** Each structure's kernel. The first is the lead. */
    public record Candidates(Map<Structure, KernelSpec> kernels, List<Double> provenPeriods) {}

    public CombinationLearner(SeriesLearner learner) {
        this(learner, Map.of(), false, List.of());
    }

    /** With the seasons and hyperparameters of some other series as its prior. */
    public CombinationLearner informedBy(List<Rows> pilot, int threads) {
        CombinationLearner plain = new CombinationLearner(
                driven ? learner : learner.alsoExpecting(learner.commonPeriods(pilot)),
                Map.of(),
                driven,
                removedPeriods);
        Map<Structure, Map<String, Double>> sums = new TreeMap<>();
        for (Map<Structure, Map<String, Double>> own :
                Parallel.map(threads, pilot.size(), at -> plain.departures(pilot.get(at)))) {
            own.forEach((structure, departures) ->
                    departures.forEach((name, departure) -> sums.computeIfAbsent(structure, first -> new TreeMap<>())
                            .merge(name, departure / (pilot.size() + PRIOR_SERIES), Double::sum)));
        }
        return new CombinationLearner(plain.learner, sums, driven, removedPeriods);
    }

    public Candidates candidates(Rows rows) {
        Sampling sampling = Sampling.of(rows);
        List<Season> found = driven && !hasStrongLine(rows)
                ? List.of()
                : learner.seasons(rows).stream()
                        .flatMap(season -> remainder(season).stream())
                        .toList();
        List<Season> trusted = found.stream()
                .filter(season -> learner.expectedPeriods().contains(season.period())
                        || sampling.span() >= CYCLES_TO_TRUST * season.period())
                .toList();
        KernelSpec smooth = Structure.SMOOTH.around(learner.terms(found, sampling));
        double work =
                rows.count() * Math.pow(learner.structure(smooth, rows).layout().width(), 2);
        Map<Structure, KernelSpec> kernels = new LinkedHashMap<>();
        List<Structure> plain = work > WORK_FOR_SEVERAL || rows.count() > ROWS_FOR_SEVERAL
                ? List.of()
                : driven && rows.count() >= ROWS_FOR_SMOOTH
                        ? List.of(Structure.SETTLING, Structure.REVERTING)
                        : work > WORK_FOR_ALL
                                ? List.of(Structure.LINE, Structure.DAMPED)
                                : List.of(
                                        Structure.LINE,
                                        Structure.BEND,
                                        Structure.DAMPED,
                                        driven ? Structure.SETTLING : Structure.LEVEL,
                                        Structure.REVERTING);
        if (work > WORK_FOR_ALL) {
            kernels.put(Structure.SMOOTH, smooth);
        }
        for (Structure structure : plain) {
            kernels.put(
                    structure,
                    structure.around(learner.terms(
                            structure.assumesSeasons && !driven ? withAssumed(trusted, sampling) : trusted, sampling)));
        }
        if (rows.count() >= ROWS_FOR_SMOOTH || !trusted.equals(found)) {
            kernels.put(Structure.SMOOTH, smooth);
        }
        return new Candidates(kernels, found.stream().map(Season::period).toList());
    }

    /** The members of one structure, the likeliest first. */
    public List<Combination.Member> learn(Structure structure, KernelSpec spec, Rows rows) {
        SeriesKernel kernel = learner.structure(spec, rows);
        Hyperprior prior = Hyperprior.of(kernel, rows).shifted(shifts.getOrDefault(structure, Map.of()));
        Tuning tuning = learner.tuning(
                kernel, List.of(driven ? Sampling.thin(rows, DRIVEN_TUNING_ROWS, learner.seed()) : rows), prior);
        double[] mode = tuning.best(structure == Structure.SMOOTH ? SeriesLearner.EVALUATIONS : EVALUATIONS)
                .point();
        SigmaPoints sigma = rows.count() < ROWS_TO_SETTLE
                ? SigmaPoints.around(tuning, mode, prior.free(), prior.deviations())
                : new SigmaPoints(List.of(mode), new double[] {1});
        return IntStream.range(0, sigma.shares().length)
                .mapToObj(at -> new Combination.Member(
                        structure, sigma.shares()[at], kernel.at(sigma.points().get(at))))
                .toList();
    }

    /** The same kernels, with hyperparameters from these rows alone. */
    public Combination relearn(Combination fitted, Rows rows) {
        return new Combination(fitted.structures().stream()
                .flatMap(structure ->
                        learn(
                                structure,
                                fitted.membersOf(structure)
                                        .get(0)
                                        .model()
                                        .kernel()
                                        .spec(),
                                rows)
                                .stream())
                .toList());
    }

    private Map<Structure, Map<String, Double>> departures(Rows all) {
        Rows rows = latest(all, PILOT_ROWS);
        Map<Structure, Map<String, Double>> departures = new TreeMap<>();
        candidates(rows).kernels.forEach((structure, spec) -> {
            SeriesKernel kernel = learner.structure(spec, rows);
            Hyperprior prior = Hyperprior.of(kernel, rows);
            if (structure != Structure.SMOOTH) {
                double[] mode = learner.tuning(kernel, List.of(rows), prior)
                        .search(prior.centres(), EVALUATIONS)
                        .point();
                Map<String, Double> own = new TreeMap<>();
                Arrays.stream(prior.free())
                        .forEach(at -> own.putIfAbsent(prior.names().get(at), mode[at] - prior.centres()[at]));
                departures.put(structure, own);
            }
        });
        return departures;
    }

    /** What is left of a season that was removed is a drift of its broad shape. Lines beside its harmonics are the same drift. */
    private Optional<Season> remainder(Season season) {
        if (removedPeriods.contains(season.period())) {
            return Optional.of(season.withHarmonics(Math.min(FEW_HARMONICS, season.harmonics())));
        }
        return isEcho(season.period()) ? Optional.empty() : Optional.of(season);
    }

    private boolean hasStrongLine(Rows all) {
        Rows rows = latest(all, Sampling.RECENT_ROWS);
        double[] times = rows.points().column(Sampling.TIME);
        return new Periodogram(times, Periodogram.detrended(times, rows.labels()), Sampling.of(rows))
                .peaks().stream()
                        .anyMatch(peak -> peak.prominence() > STRONG_LINE * Math.log(rows.count())
                                && !isEcho(1 / peak.frequency()));
    }

    private boolean isEcho(double period) {
        return removedPeriods.stream()
                .map(removed -> removed / period)
                .anyMatch(harmonic -> harmonic > 0.5 && Math.abs(harmonic - Math.rint(harmonic)) < ECHO_WIDTH);
    }

    private List<Season> withAssumed(List<Season> trusted, Sampling sampling) {
        Map<Double, Season> seasons = new TreeMap<>();
        trusted.forEach(season -> seasons.put(season.period(), season));
        for (double period : learner.expectedPeriods()) {
            int resolved = sampling.resolvedHarmonics(period);
            Season known = seasons.get(period);
            if (resolved > 0
                    && sampling.span() >= CYCLES_TO_ASSUME * period
                    && (known == null || resolved <= ALL_HARMONICS)) {
                seasons.put(
                        period,
                        new Season(
                                period,
                                resolved <= ALL_HARMONICS ? resolved : FEW_HARMONICS,
                                known == null ? 0 : known.skip()));
            }
        }
        return List.copyOf(seasons.values());
    }

    private static Rows latest(Rows rows, int most) {
        return rows.select(
                IntStream.range(Math.max(0, rows.count() - most), rows.count()).toArray());
    }
}
