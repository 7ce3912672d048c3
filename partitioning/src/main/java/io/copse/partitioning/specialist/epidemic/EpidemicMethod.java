package io.copse.partitioning.specialist.epidemic;

import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.likelihood.NamedForm;
import io.copse.kernels.specialist.epidemic.Disease;
import io.copse.kernels.specialist.epidemic.RegionCounts;
import io.copse.kernels.specialist.epidemic.RegionHistory;
import io.copse.kernels.specialist.epidemic.Reporting;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.KeyedFit;
import io.copse.partitioning.specialist.shared.Unused;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Compartments for each region, and a GP on how its records depart from them. The label is its cumulative deaths. */
public final class EpidemicMethod implements Method {
    private static final String NAME = "epidemic";
    private static final ExpertOption<String> CASES = ExpertOption.column("cases", "the feature of cumulative cases");
    private static final ExpertOption<String> POPULATION =
            ExpertOption.column("population", "the feature of the region's population");
    private static final ExpertOption<String> POSITIVITY =
            ExpertOption.column("positivity", "the feature, if any, of the share of tests that are positive");
    private static final ExpertOption<Double> INFECTIOUS = days("infectious-days", 5, "how long people infect others");
    private static final ExpertOption<Double> RESOLVING =
            days("resolving-days", 10, "how long they then take to die or recover");
    private static final ExpertOption<Double> FATALITY = ExpertOption.number(
            "fatality",
            0.0066,
            share -> share > 0 && share <= 1,
            "a number above 0, up to 1",
            "the share of the infected who die");
    private static final ExpertOption<Integer> DAYS =
            ExpertOption.whole("days", 90, 1, 730, "how far ahead to simulate");

    private static final int SHARD_ROWS = 4096;
    private static final int PILOT_REGIONS = 48;
    private static final int EXPONENT_REGIONS = 12;
    private static final int TRIAL_REGIONS = 100;

    @Override
    public Declaration declaration() {
        return Declaration.of(
                        NAME,
                        "cumulative deaths and the reproduction number, from cases",
                        CASES,
                        POPULATION,
                        POSITIVITY,
                        INFECTIOUS,
                        RESOLVING,
                        FATALITY,
                        DAYS)
                .needing(Feature.Role.TIME)
                .taking(Feature.Role.SERIES);
    }

    @Override
    public void check(Settings settings) {
        Unused.refuseKernel(NAME, settings);
    }

    @Override
    public Head read(BinaryReader in) {
        return EpidemicHead.read(in, false);
    }

    @Override
    public Head readVersionTwo(BinaryReader in) {
        return EpidemicHead.read(in, true);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        Settings settings = context.settings();
        SeriesColumns columns = SeriesColumns.of(table, 0).withoutCovariates();
        SeriesSharding sharding = KeyedFit.byKey(table, columns, SHARD_ROWS, settings);
        EpidemicHead head = new EpidemicHead(
                columns,
                sharding.cuts(),
                table.labelScale(),
                settings.likelihood().equals("auto"));
        RegionReader reader = new RegionReader(
                head,
                feature(CASES, true, table, settings),
                feature(POPULATION, true, table, settings),
                feature(POSITIVITY, POSITIVITY.isSetIn(settings), table, settings));
        Unused.warnOfFeatures(
                NAME,
                table,
                context.notes(),
                columns.time(),
                columns.key(),
                reader.cases(),
                reader.population(),
                reader.positivity());
        Disease disease = new Disease(1 / INFECTIOUS.in(settings), 1 / RESOLVING.in(settings), FATALITY.in(settings));
        Distributed<KeyedFit.SeriesGroup> groups = KeyedFit.group(sharding.shuffle(table), columns);
        List<RegionCounts> pilot = KeyedFit.pilot(table, columns, groups, PILOT_REGIONS, SHARD_ROWS).stream()
                .flatMap(rows -> reader.read(rows).counts().stream())
                .toList();
        double exponent = reader.positivity() < 0
                ? 0
                : RegionCounts.testingExponent(
                        disease, pilot.stream().limit(EXPONENT_REGIONS).toList());
        if (reader.positivity() >= 0) {
            context.notes().chose("exponent of positivity", Double.toString(exponent));
        }
        Function<Stream<RegionCounts>, Reporting> learn = some -> Reporting.learn(
                some.map(counts -> RegionHistory.of(disease, counts, exponent)).toList());
        Reporting reporting = learn.apply(pilot.stream());
        Reporting earlier = learn.apply(pilot.stream()
                .filter(RegionFitter::canBeTried)
                .map(counts -> counts.firstDays(counts.days() - RegionFitter.TRIAL_DAYS)));
        context.notes().chose("recorded deaths", reporting.toString());
        double regions =
                columns.hasKey() ? table.features().get(columns.key()).levels().size() : 1;
        context.notes()
                .chose(
                        TrainingSummary.ROLLING_ORIGINS,
                        "one for each region, " + RegionFitter.TRIAL_DAYS + " days before its end");
        Fit fit = KeyedFit.run(
                head,
                table,
                groups,
                engine.share(new RegionFitter(
                        reader,
                        disease,
                        exponent,
                        reporting,
                        earlier,
                        DAYS.in(settings),
                        TRIAL_REGIONS / regions,
                        settings.seed())),
                "",
                context.notes());
        if (!head.hasFloors()) {
            return fit;
        }
        context.notes().chose("likelihood", NamedForm.TextbookFamily.NEGATIVE_BINOMIAL + ", of the new deaths");
        return fit.withForm(new NamedForm(NamedForm.TextbookFamily.NEGATIVE_BINOMIAL, 0));
    }

    private static ExpertOption<Double> days(String name, double byDefault, String help) {
        return ExpertOption.number(name, byDefault, days -> days >= 1 && days <= 365, "a number from 1 to 365", help);
    }

    /** -1 for one that is not needed and not there. */
    private static int feature(ExpertOption<String> option, boolean needed, TrainingTable table, Settings settings) {
        List<Feature> features = table.features();
        int found = Arrays.stream(Feature.withRole(Feature.Role.COVARIATE, features))
                .filter(at -> features.get(at).name().equalsIgnoreCase(option.in(settings))
                        && features.get(at).type() == Feature.Type.NUMBER)
                .findFirst()
                .orElse(-1);
        if (found < 0 && needed) {
            throw new InvalidInputException("Expert '" + NAME + "' finds no numeric feature '" + option.in(settings)
                    + "'. Name it in inputCols (--features), and if it has another name, give that as the expert option "
                    + option.name() + "=COLUMN.");
        }
        return found;
    }
}
