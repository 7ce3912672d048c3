package io.copse.kernels.temporal;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.covariance.KernelSpec.Argument;
import io.copse.kernels.covariance.KernelSpec.Term;
import io.copse.kernels.covariance.Quantity;
import io.copse.kernels.covariance.Quantity.Unit;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses the kernel of a series and learns its hyperparameters, with bounded work however long the series is. Labels
 * should have mean 0 and variance about 1.
 *
 * @param kernel the user's text, or an empty one to find the seasons
 * @param calendar whether times are seconds, so that days, weeks and years mean something
 * @param cyclicEffects whether effects may vary over the cycle of a season that is seen often enough
 * @param expectedPeriods seasons to try before searching for others
 */
public record SeriesLearner(
        String kernel,
        boolean calendar,
        List<Covariate> covariates,
        boolean cyclicEffects,
        List<Double> expectedPeriods,
        long seed)
        implements Serializable {

    private static final int SEARCH_ROWS = 8192;
    static final int EVALUATIONS = 80;

    /** Hyperparameters are learned on as many rows as keep rows times squared states below this, within the bounds. */
    private static final double TUNING_WORK = 5e7;

    private static final int LEAST_TUNING_ROWS = 1024;
    private static final int MOST_TUNING_ROWS = 32_768;

    /**
     * A season seen this often can bear more detail: a second, quick drift in its first harmonics, as weather gives the
     * day, and effects that vary over it, as a holiday matters more at noon than at night.
     */
    private static final int MANY_CYCLES = 200;

    private static final int QUICK_HARMONICS = 4;

    /** Refuses a kernel that cannot be used. */
    public static SeriesLearner of(
            String kernel, boolean calendar, List<Covariate> covariates, boolean cyclicEffects, long seed) {
        if (!kernel.isBlank()) {
            KernelSpec spec = KernelSpec.parse(kernel);
            Terms.components(spec);
            spec.sumOfProducts().forEach(product -> product.forEach(term -> requireUnits(term, calendar)));
        }
        List<Double> periods = calendar
                ? Stream.of(Unit.DAY, Unit.WEEK, Unit.YEAR).map(Unit::seconds).toList()
                : List.of();
        return new SeriesLearner(kernel.strip(), calendar, covariates, cyclicEffects, periods, seed);
    }

    public SeriesLearner alsoExpecting(List<Double> periods) {
        List<Double> all = Stream.concat(expectedPeriods.stream(), periods.stream())
                .distinct()
                .toList();
        return new SeriesLearner(kernel, calendar, covariates, cyclicEffects, all, seed);
    }

    /** Of the first harmonics of each season that the rows show, in cycles per unit of time. */
    public double[] seasonalFrequencies(Rows rows, int mostHarmonics) {
        return search(rows).find(expectedPeriods).stream()
                .flatMapToDouble(season -> IntStream.range(0, Math.min(mostHarmonics, season.count() / 2))
                        .mapToDouble(harmonic -> season.order(2 * harmonic) / season.period()))
                .toArray();
    }

    public SeriesModel learn(Rows rows) {
        return learnShared(List.of(rows));
    }

    /**
     * One kernel and one set of hyperparameters for several series, with the effects scaled to the longest.
     *
     * @throws InvalidInputException if the likelihood cannot be computed
     */
    public SeriesModel learnShared(List<Rows> series) {
        Rows longest = series.stream().max(Comparator.comparingInt(Rows::count)).orElseThrow();
        SeriesKernel structure = structure(specFor(series, longest, Structure.SMOOTH::around), longest);
        Hyperprior prior = Hyperprior.of(structure, longest);
        return structure.at(tuning(structure, series, prior).best(EVALUATIONS).point());
    }

    /** The periods of the seasons that at least a third of the series show. */
    public List<Double> commonPeriods(List<Rows> series) {
        return commonSeasons(series).stream().map(Season::period).toList();
    }

    /** The user's kernel, or one built around the terms of the seasons that the series show. */
    KernelSpec specFor(List<Rows> series, Rows longest, Function<List<KernelSpec>, KernelSpec> around) {
        return kernel.isEmpty()
                ? around.apply(terms(commonSeasons(series), Sampling.of(longest)))
                : withPeriods(KernelSpec.parse(kernel), () -> strongestPeriod(longest));
    }

    List<Season> seasons(Rows rows) {
        return search(rows).find(expectedPeriods);
    }

    SeriesKernel structure(KernelSpec spec, Rows rows) {
        return withCycle(SeriesKernel.of(spec, covariates, scalingPoints(rows)), Sampling.of(rows));
    }

    /** On as many of the rows as are affordable. */
    Tuning tuning(SeriesKernel structure, List<Rows> series, Hyperprior prior) {
        double affordable = TUNING_WORK / Math.pow(structure.layout().width(), 2);
        int rowsEach = (int) Math.max(LEAST_TUNING_ROWS, Math.min(MOST_TUNING_ROWS, affordable) / series.size());
        return new Tuning(
                series.stream()
                        .map(rows -> new Tuning.Series(
                                structure.scaledTo(scalingPoints(rows)), Sampling.thin(rows, rowsEach, seed)))
                        .toList(),
                prior);
    }

    /** The refusal of rows on which the filter's arithmetic breaks down. */
    public static InvalidInputException lostPrecision() {
        return new InvalidInputException(
                "The series cannot be fitted in double precision. Check that its weights, and the"
                        + " lengths given in the kernel, do not differ from the usual ones by many orders of magnitude.");
    }

    /** Another series' kernel and hyperparameters, with the effects scaled to this one. */
    public SeriesModel borrow(SeriesModel model, Rows rows) {
        return model.kernel().scaledTo(scalingPoints(rows)).at(model.parameters());
    }

    /** A duration as a kernel's text would hold it, exactly. */
    public Quantity duration(double value) {
        Quantity readable = calendar ? Quantity.ofSeconds(value) : Quantity.of(value);
        return readable.value() == value ? readable : new Quantity(value, Unit.SECOND);
    }

    private Points scalingPoints(Rows rows) {
        return Sampling.thin(rows, MOST_TUNING_ROWS, seed).points();
    }

    private SeriesKernel withCycle(SeriesKernel structure, Sampling sampling) {
        return structure.periods().stream()
                .min(Comparator.naturalOrder())
                .filter(period -> cyclicEffects && sampling.span() >= MANY_CYCLES * period)
                .map(structure::withEffectsVaryingOver)
                .orElse(structure);
    }

    private SeasonSearch search(Rows rows) {
        Rows thinned = Sampling.thin(rows, SEARCH_ROWS, seed);
        return new SeasonSearch(thinned, SeriesKernel.effects(covariates, thinned.points()));
    }

    /** The seasons of at least a third of the series. Later series are offered the periods of earlier ones. */
    private List<Season> commonSeasons(List<Rows> series) {
        Map<Double, List<Season>> votes = new TreeMap<>();
        for (Rows rows : series) {
            for (Season season : search(rows).find(alsoExpecting(List.copyOf(votes.keySet())).expectedPeriods)) {
                votes.computeIfAbsent(season.period(), period -> new ArrayList<>())
                        .add(season);
            }
        }
        return votes.values().stream()
                .filter(found -> 3 * found.size() >= series.size())
                .map(found -> found.stream()
                        .max(Comparator.comparingInt(Season::count))
                        .orElseThrow())
                .toList();
    }

    private double strongestPeriod(Rows rows) {
        List<Season> seasons = search(rows).find(expectedPeriods);
        return seasons.isEmpty()
                ? search(rows).strongestPeriod()
                : seasons.get(0).period();
    }

    List<KernelSpec> terms(List<Season> seasons, Sampling sampling) {
        List<KernelSpec> terms = new ArrayList<>();
        for (Season season : seasons) {
            terms.add(drifting(season));
            if (season.skip() == 0 && sampling.span() >= MANY_CYCLES * season.period()) {
                terms.add(drifting(season.withHarmonics(Math.min(QUICK_HARMONICS, season.harmonics()))));
            }
        }
        return terms;
    }

    private Term drifting(Season season) {
        List<Argument> arguments = new ArrayList<>();
        arguments.add(new Argument("", duration(season.period())));
        arguments.add(new Argument("harmonics", Quantity.of(season.harmonics())));
        if (season.skip() > 0) {
            arguments.add(new Argument("skip", Quantity.of(season.skip())));
        }
        return new Term("drifting", arguments);
    }

    private KernelSpec withPeriods(KernelSpec spec, Supplier<Double> period) {
        if (spec instanceof KernelSpec.Sum sum) {
            return new KernelSpec.Sum(
                    sum.parts().stream().map(part -> withPeriods(part, period)).toList());
        }
        if (spec instanceof KernelSpec.Product product) {
            return new KernelSpec.Product(product.factors().stream()
                    .map(part -> withPeriods(part, period))
                    .toList());
        }
        Term term = (Term) spec;
        if (!Terms.lacksPeriod(term)) {
            return term;
        }
        List<Argument> arguments = new ArrayList<>(term.arguments());
        arguments.add(0, new Argument("", duration(period.get())));
        return new Term(term.name(), arguments);
    }

    /** A bare 7 on a date column would be seven seconds. On a number column a unit means that it counts seconds. */
    private static void requireUnits(Term term, boolean calendar) {
        for (Quantity duration : Terms.durations(term)) {
            if (calendar && !duration.hasUnit()) {
                throw new InvalidInputException("The kernel term '" + term + "' needs a unit on " + duration
                        + ", because the time column holds dates or timestamps. Write, for example, " + duration
                        + "d.");
            }
        }
    }
}
