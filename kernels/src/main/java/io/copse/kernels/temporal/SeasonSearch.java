package io.copse.kernels.temporal;

import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.covariance.Periodogram;
import io.copse.kernels.covariance.Periodogram.Peak;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.optimize.Minimum;
import io.copse.kernels.statespace.KalmanFactor;
import io.copse.kernels.statespace.StateSpaceModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the seasons of a series. Each candidate's harmonics are regressed out under a small model of everything else, the
 * background, and the season is kept if the likelihood rises by more than its coefficients and its choice cost.
 */
final class SeasonSearch {
    private static final KernelSpec BACKGROUND = KernelSpec.parse("matern32 + matern12");
    private static final int BACKGROUND_EVALUATIONS = 20;

    private static final int MOST_SEASONS = 4;
    private static final int MOST_HARMONICS = 16;

    /** A season over a shorter one, as the week is over the day, needs the harmonics beside that one's first few. */
    private static final int MOST_HARMONICS_OVER_SHORTER = 24;

    /** Harmonics are tried until this many in a row have not paid. */
    private static final int PATIENCE = 6;

    /** In log likelihood: three times what a useless coefficient gains on average. */
    private static final double COEFFICIENT_COST = 1.5;

    /** The background is never quite right, so on many rows a search finds small gains that are no season. */
    private static final double MISFIT_PER_ROW = 0.005;

    /** An expected period needs about two repeats. */
    private static final double LEAST_CYCLES = 1.9;

    /** The strongest line may be a harmonic up to this one, and a season absorbs one that divides it this often. */
    private static final int MOST_MULTIPLE = 4;

    /** A divisor of the best period is preferred if it has this share of its gain: the day comes before the week. */
    private static final double SHORTER_SHARE = 0.6;

    /** A line this close to a harmonic, as a share of the season's frequency, is that season's drift. */
    private static final double DRIFT_WIDTH = 0.05;

    /** About this many peaks of a series without seasons pass for a line. */
    private static final double FALSE_LINES = 0.05;

    /** With more cycles than this a season must stand out as a line. With fewer there is too little to compare with. */
    private static final int MANY_CYCLES = 32;

    /** A whole number of gaps is taken as the period unless it costs more log likelihood than this. */
    private static final double ROUNDING_COST = 3;

    /** @param score the log posterior of the background, less the cost of the coefficients */
    private record Explanation(List<Season> seasons, KalmanFactor background, double[] parameters, double score) {}

    private record SeasonGain(Season season, double gain) {}

    private final Rows rows;
    private final Sampling sampling;
    private final List<double[]> effectColumns = new ArrayList<>();
    private final SeriesKernel backgroundKernel;
    private final Hyperprior prior;
    private Explanation best;

    SeasonSearch(Rows rows, List<Effect> effects) {
        this.rows = rows;
        sampling = Sampling.of(rows);
        effects.forEach(effect -> effectColumns.addAll(Arrays.asList(effect.columns(rows.points()))));
        if (effectColumns.size() > rows.count() / 4) {
            effectColumns.clear();
        }
        backgroundKernel = SeriesKernel.of(BACKGROUND, List.of(), rows.points());
        prior = Hyperprior.of(backgroundKernel, rows);
        KalmanFactor guess = new KalmanFactor(backgroundKernel.at(prior.centres()), rows);
        best = explain(List.of(), new Explanation(List.of(), guess, prior.centres(), 0));
    }

    /** The seasons by ascending period. Expected periods are tried first, and cost less than those found by searching. */
    List<Season> find(List<Double> expected) {
        double choiceCost = Math.log(rows.count());
        for (double period : expected.stream().sorted().toList()) {
            if (sampling.span() >= LEAST_CYCLES * period && !isExplained(1 / period)) {
                consider(candidate(period, best.seasons, regress(best.seasons, best)), choiceCost);
            }
        }
        Predicate<SeasonGain> kept = next -> consider(next, 2 * choiceCost + MISFIT_PER_ROW * rows.count());
        boolean found = true;
        for (int round = 0; found && round < 2 * MOST_SEASONS; round++) {
            // A smooth background can follow a slow, clean season so well that the whitened rows show no line.
            found = search(this::periodogram)
                    .filter(kept)
                    .or(() -> search(this::plainPeriodogram).filter(kept))
                    .isPresent();
        }
        return recountHarmonics().stream().map(this::forWholeCycle).toList();
    }

    /** Opening hours fill a part of the day. A few harmonics fit any shape there, but only by coefficients that the prior rules out. */
    private Season forWholeCycle(Season season) {
        long slots = Math.round(season.period() / sampling.gap());
        long filled = Arrays.stream(rows.points().column(StateSpaceModel.TIME))
                .mapToLong(time -> Math.floorMod(Math.round(time / season.period() * slots), slots))
                .distinct()
                .count();
        int most = Math.min(sampling.resolvedHarmonics(season.period()), MOST_HARMONICS);
        return season.harmonics() >= most || rows.count() < MOST_MULTIPLE * filled
                ? season
                : season.withHarmonics((int) Math.min(most, season.harmonics() * slots / filled));
    }

    /** The period of the most prominent line, whether or not it would pay. */
    double strongestPeriod() {
        Periodogram periodogram = periodogram(regress(List.of(), best));
        return periodogram.peaks().stream()
                .findFirst()
                .map(peak -> 1 / periodogram.locate(peak))
                .orElse(sampling.span());
    }

    private boolean consider(SeasonGain candidate, double choiceCost) {
        List<Season> seasons = new ArrayList<>(best.seasons);
        Season added = candidate.season;
        if (added.skip() > 0 && added.skip() <= MOST_MULTIPLE) {
            seasons.removeIf(shorter -> multiple(candidate.season.period(), shorter) == candidate.season.skip());
            added = candidate(added.period(), seasons, regress(seasons, best)).season;
        }
        if (candidate.gain <= 0 || seasons.size() == MOST_SEASONS) {
            return false;
        }
        seasons.add(added);
        Explanation trial = explain(seasons, best);
        if (!(trial.score > best.score + choiceCost)) {
            return false;
        }
        best = trial;
        // Otherwise a missed harmonic, or a background that had not settled, would count for the next candidate.
        best = explain(recountHarmonics(), best);
        return true;
    }

    private Optional<SeasonGain> search(Function<WhitenedRegression, Periodogram> view) {
        WhitenedRegression regression = regress(best.seasons, best);
        Periodogram periodogram = view.apply(regression);
        double significant = Math.log(rows.count() / FALSE_LINES);
        List<Peak> peaks = periodogram.peaks().stream()
                .filter(peak -> !isExplained(peak.frequency()))
                .filter(peak -> peak.prominence() > significant || peak.frequency() * sampling.span() < MANY_CYCLES)
                .toList();
        if (peaks.isEmpty()) {
            return Optional.empty();
        }
        double period = 1 / periodogram.locate(peaks.get(0));
        List<SeasonGain> candidates = periodsBehind(
                        period,
                        peaks.stream()
                                .filter(peak -> peak.prominence() > significant)
                                .toList())
                .filter(each -> sampling.span() >= LEAST_CYCLES * each && !isExplained(1 / each))
                .sorted()
                .distinct()
                .mapToObj(each -> roundedCandidate(each, regression))
                .toList();
        return candidates.stream()
                .max(Comparator.comparingDouble(SeasonGain::gain))
                .flatMap(most -> candidates.stream()
                        .filter(each -> each.gain >= SHORTER_SHARE * most.gain
                                && multiple(most.season.period(), each.season) > 0)
                        .findFirst());
    }

    /** The periods of which the strongest line may be a harmonic. If no peak counts as a line, there is only its own. */
    private DoubleStream periodsBehind(double period, List<Peak> lines) {
        if (lines.isEmpty()) {
            return DoubleStream.of(period);
        }
        DoubleStream.Builder periods = DoubleStream.builder();
        IntStream.rangeClosed(1, MOST_MULTIPLE).forEach(multiple -> periods.add(multiple * period));
        // A spiky season has many equal lines, of which the lowest is its own.
        double lowest = lines.stream().mapToDouble(Peak::frequency).min().orElseThrow();
        periods.add(period * Math.max(1, Math.rint(1 / lowest / period)));
        // The shortest whole number of a known season that fits, as a week does for days.
        for (Season known : best.seasons) {
            IntStream.rangeClosed(2, MOST_HARMONICS_OVER_SHORTER)
                    .mapToDouble(multiple -> multiple * known.period())
                    .filter(longer ->
                            Math.abs(Math.rint(longer / period) / longer - 1 / period) * sampling.span() < 0.5)
                    .findFirst()
                    .ifPresent(periods::add);
        }
        return periods.build();
    }

    /** Prefers a whole number of the longest shorter season, or else of gaps. */
    private SeasonGain roundedCandidate(double period, WhitenedRegression regression) {
        SeasonGain exact = candidate(period, best.seasons, regression);
        DoubleStream units =
                DoubleStream.concat(best.seasons.stream().mapToDouble(Season::period), DoubleStream.of(sampling.gap()));
        return units.map(unit -> unit * Math.rint(period / unit))
                .filter(rounded -> Math.abs(1 / rounded - 1 / period) * sampling.span() < 1)
                .mapToObj(rounded -> candidate(rounded, best.seasons, regression))
                .filter(rounded -> rounded.gain > Math.max(0, exact.gain - ROUNDING_COST))
                .findFirst()
                .orElse(exact);
    }

    /** The season of a period with the number of harmonics that gains most, beside the others. */
    private SeasonGain candidate(double period, List<Season> others, WhitenedRegression base) {
        int skip = others.stream()
                .mapToInt(other -> multiple(period, other))
                .filter(multiple -> multiple > 1 && multiple <= MOST_HARMONICS_OVER_SHORTER)
                .min()
                .orElse(0);
        int most =
                Math.min(sampling.resolvedHarmonics(period), skip > 0 ? MOST_HARMONICS_OVER_SHORTER : MOST_HARMONICS);
        Season whole = new Season(period, most, skip);
        double[][] columns = whole.columns(rows.points());
        WhitenedRegression regression = base.copy();
        SeasonGain chosen = new SeasonGain(whole.withHarmonics(0), 0);
        for (int sine = 1; sine < columns.length && regression.rank() + 2 <= rows.count() / 2; sine += 2) {
            if (whole.order(sine) > chosen.season.harmonics() + PATIENCE) {
                break;
            }
            regression.add(columns[sine - 1]);
            regression.add(columns[sine]);
            double gain = regression.logLikelihood()
                    - base.logLikelihood()
                    - COEFFICIENT_COST * (regression.rank() - base.rank());
            chosen = gain > chosen.gain ? new SeasonGain(whole.withHarmonics(whole.order(sine)), gain) : chosen;
        }
        return chosen;
    }

    /** Weak harmonics show only once the background no longer has to cover for the other seasons. */
    private List<Season> recountHarmonics() {
        List<Season> seasons = new ArrayList<>();
        for (Season season : best.seasons.stream()
                .sorted(Comparator.comparingDouble(Season::period))
                .toList()) {
            List<Season> others = new ArrayList<>(seasons);
            best.seasons.stream()
                    .filter(longer -> longer.period() > season.period())
                    .filter(longer -> longer.skip() > 0 || multiple(longer.period(), season) == 0)
                    .forEach(others::add);
            SeasonGain recounted = candidate(season.period(), seasons, regress(others, best));
            if (recounted.gain > 0) {
                seasons.add(recounted.season);
            }
        }
        return seasons;
    }

    /** Regresses the seasons out under an earlier background, and fits a new one to what is left. */
    private Explanation explain(List<Season> seasons, Explanation earlier) {
        WhitenedRegression regression = regress(seasons, earlier);
        Rows rest = new Rows(rows.points(), regression.residual(), rows.weights());
        Minimum minimum = new Tuning(List.of(new Tuning.Series(backgroundKernel, rest)), prior)
                .search(earlier.parameters, BACKGROUND_EVALUATIONS);
        return new Explanation(
                seasons,
                new KalmanFactor(backgroundKernel.at(minimum.point()), rows),
                minimum.point(),
                -minimum.value() - COEFFICIENT_COST * regression.rank());
    }

    private WhitenedRegression regress(List<Season> seasons, Explanation under) {
        WhitenedRegression regression = new WhitenedRegression(under.background, rows.labels());
        effectColumns.forEach(regression::add);
        seasons.forEach(season -> Arrays.stream(season.columns(rows.points())).forEach(regression::add));
        return regression;
    }

    private Periodogram periodogram(WhitenedRegression regression) {
        double[] times = rows.points().column(StateSpaceModel.TIME);
        return new Periodogram(times, best.background.solve(regression.residual()), sampling);
    }

    private Periodogram plainPeriodogram(WhitenedRegression regression) {
        double[] times = rows.points().column(StateSpaceModel.TIME);
        return new Periodogram(times, Periodogram.detrended(times, regression.residual()), sampling);
    }

    private boolean isExplained(double frequency) {
        return best.seasons.stream().anyMatch(season -> {
            double harmonic = Math.rint(frequency * season.period());
            double width = Math.max(DRIFT_WIDTH, season.period() / sampling.span());
            return harmonic >= 1
                    && harmonic <= 2 * MOST_HARMONICS_OVER_SHORTER
                    && Math.abs(frequency * season.period() - harmonic) < width;
        });
    }

    /** How many times a season fits into a period, or 0 if the two slip by a tenth of a cycle over the series. */
    private int multiple(double period, Season season) {
        double multiple = Math.rint(period / season.period());
        return Math.abs(multiple / period - 1 / season.period()) * sampling.span() < 0.1 ? (int) multiple : 0;
    }
}
