package io.copse.partitioning.specialist.spacetime;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Matern;
import io.copse.kernels.covariance.Quantity.Unit;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Spread;
import io.copse.kernels.specialist.spacetime.FieldKernel;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * {@code --expert spacetime}. One set of inducing sites pools every reading but blurs fine detail, and small regions do the
 * reverse. So a field of many places is trained with a few numbers of regions, and its leave-one-out error chooses.
 * With a budget, it is one field whose every place is a site: see {@link BudgetTraining}.
 */
public final class SpaceTimeMethod implements Method {

    private static final int MOST_REGIONS = 1024;
    private static final int LEAST_REGION_ROWS = 256;

    /** With this many of the smallest regions, a size between them and the whole field is tried too. */
    private static final int MANY_REGIONS = 64;

    private static final String DEFAULT_KERNEL = "matern32 + matern12";

    private static final ExpertOption<Integer> SITES =
            ExpertOption.whole("sites", 32, 1, 256, "inducing places in each region");
    private static final ExpertOption<Integer> REGIONS =
            ExpertOption.whole("regions", 0, 1, MOST_REGIONS, "parts of the map that are modelled apart");

    private static final ExpertOption<Integer> BUDGET = ExpertOption.whole(
            "budget",
            0,
            2,
            1024,
            "if set, every place is a site, and the filter takes this many sums of each time's readings");

    @Override
    public Declaration declaration() {
        return Declaration.of("spacetime", "sensor networks", SITES, REGIONS, BUDGET)
                .needing(Feature.Role.TIME, Feature.Role.SPACE);
    }

    @Override
    public void check(Settings settings) {
        if (BUDGET.isSetIn(settings) && REGIONS.isSetIn(settings)) {
            throw new InvalidInputException(
                    "Expert option 'budget' fits the whole field at once, so it cannot go with 'regions'. Leave out one of them.");
        }
    }

    @Override
    public Head read(BinaryReader in) {
        return FieldHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {

        Settings settings = context.settings();
        int[] orders = orders(settings.kernel().isBlank() ? DEFAULT_KERNEL : settings.kernel());
        int sites = SITES.in(settings);
        int asked = REGIONS.in(settings);
        FieldColumns columns = FieldColumns.of(table, context);
        if (BUDGET.isSetIn(settings)) {
            BudgetTraining.BudgetFit fit =
                    new BudgetTraining(table, columns, orders, BUDGET.in(settings), engine, context).train(sites);
            describe(table, columns, fit.head().kernel(), context.notes());
            // Calibration could narrow the intervals, and so hide what the budget left unresolved.
            return new Fit(
                    fit.head(),
                    engine.distribute(List.of(fit.shard())),
                    1,
                    table.rowCount(),
                    Validation.toScore(fit.trial()),
                    importances(table, columns, fit.head().kernel()));
        }
        Points places = distinct(columns.places(table.sample().rows().points()));

        FieldTraining training = new FieldTraining(table, columns, orders, sites, engine, context);
        FieldTraining.Result best = (asked > 0
                        ? IntStream.of(asked)
                        : regionCounts(places.count(), sites, table.rowCount()))
                .mapToObj(regions -> training.train(places, regions))
                .min(Comparator.comparingDouble(FieldTraining.Result::squaredError))
                .orElseThrow();
        FieldHead head = best.head();
        describe(table, head, context.notes());
        return new Fit(
                head,
                best.shards(),
                head.shardCount(),
                best.largestRange(),
                Validation.of(List.of(best.leaveOneOut())).withRefit(this::train),
                importances(table, columns, head.kernel()));
    }

    /** In the smallest regions every place is a site, if there are rows enough. */
    private static IntStream regionCounts(int places, int sites, long rows) {
        int owned = Math.max(1, sites / (1 + RegionPlan.MARGIN_SHARE));
        int most = (int) Math.min(Math.min(MOST_REGIONS, rows / LEAST_REGION_ROWS), 1 + (places - 1) / owned);
        if (places <= sites || most <= 1 + RegionPlan.MARGIN_SHARE) {
            return IntStream.of(1);
        }
        return most < MANY_REGIONS ? IntStream.of(1, most) : IntStream.of(1, (int) Math.sqrt(most), most);
    }

    /** Adding 0.0 turns -0.0 into it, so that both are one place. */
    private static Points distinct(Points given) {
        Points places = new Points(
                Arrays.stream(given.values()).map(value -> value + 0.0).toArray(), given.count(), given.dimensions());
        int[] firsts = places.firstEqual();
        return places.select(IntStream.range(0, firsts.length)
                .filter(place -> firsts[place] == place)
                .toArray());
    }

    private static int[] orders(String kernel) {
        int[] orders = Arrays.stream(kernel.split("\\+", -1))
                .mapToInt(term -> 1 + Matern.names().indexOf(term.strip()))
                .toArray();
        if (Arrays.stream(orders).anyMatch(order -> order == 0)) {
            throw new InvalidInputException("Expert 'spacetime' cannot use the kernel '" + kernel + "'. Write a sum of "
                    + String.join(", ", Matern.names()) + ", such as '" + DEFAULT_KERNEL + "'.");
        }
        return orders;
    }

    private static void describe(TrainingTable table, FieldHead head, Notes notes) {
        notes.chose(REGIONS.name(), Integer.toString(head.regions().count()));
        notes.chose(
                SITES.name(),
                Integer.toString(Arrays.stream(head.regions().sites())
                        .mapToInt(Points::count)
                        .max()
                        .orElseThrow()));
        describe(table, head.columns(), head.kernel(), notes);
    }

    private static void describe(TrainingTable table, FieldColumns columns, FieldKernel kernel, Notes notes) {
        List<Feature> position = Arrays.stream(columns.position())
                .mapToObj(table.features()::get)
                .toList();
        for (int term = 0; term < kernel.orders().length; term++) {
            StringJoiner lengths = new StringJoiner(", ", Matern.ofOrder(kernel.orders()[term]) + " with lengths ", "");
            for (int i = 0; i < position.size(); i++) {
                lengths.add(position.get(i).name() + " " + length(position.get(i), kernel.length(term, i)));
            }
            notes.chose("term " + (term + 1), lengths.toString());
        }
        if (columns.frequencies().length > 0) {
            notes.chose(
                    "seasonal periods",
                    Arrays.stream(columns.frequencies())
                            .mapToObj(frequency -> length(position.get(0), 1 / frequency))
                            .collect(Collectors.joining(", ")));
        }
    }

    private static String length(Feature along, double length) {
        boolean calendar = along.type() != Feature.Type.NUMBER;
        return String.format(Locale.ROOT, calendar ? "%.4gd" : "%.4g", calendar ? length / Unit.DAY.seconds() : length);
    }

    /** How much of the prior variance changes over one standard deviation of each feature. */
    private static double[] importances(TrainingTable table, FieldColumns columns, FieldKernel kernel) {
        double[] byCoordinate = new double[columns.coordinates().dimensions()];
        Arrays.stream(columns.effects()).forEach(effect -> byCoordinate[effect] = kernel.effectVariance());
        double[] importances = columns.coordinates().sumByFeature(byCoordinate);
        importances[columns.time()] += columns.frequencies().length * kernel.effectVariance();
        for (int i = 0; i < columns.position().length; i++) {
            int feature = columns.position()[i];
            double spread =
                    Spread.of(table.sample().rows().points().column(feature)).deviation();
            for (int term = 0; term < kernel.orders().length; term++) {
                importances[feature] -= kernel.variance(term) * Math.expm1(-spread / kernel.length(term, i));
            }
        }
        return importances;
    }
}
