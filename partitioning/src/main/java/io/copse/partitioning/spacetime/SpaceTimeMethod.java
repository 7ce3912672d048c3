package io.copse.partitioning.spacetime;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.expert.Pilot;
import io.copse.kernels.expert.Settings;
import io.copse.kernels.spacetime.FieldKernel;
import io.copse.kernels.spacetime.FieldLearner;
import io.copse.kernels.spacetime.FieldModel;
import io.copse.kernels.statespace.RangeChain;
import io.copse.kernels.statespace.RangeMessage;
import io.copse.kernels.statespace.Surroundings;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.model.Fit;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.HeldOut;
import io.copse.partitioning.model.Method;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Spread;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * {@code --expert spacetime}. The driver learns the kernel on a few stretches of time. Executors reduce each time range
 * to a message, and the joined messages give every range the posterior of the whole table.
 */
public final class SpaceTimeMethod implements Method {
    private static final String SITES = "sites";
    private static final int DEFAULT_SITES = 32;
    private static final int MOST_SITES = 256;
    private static final List<String> TIME_KERNELS = List.of("matern12", "matern32", "matern52");
    private static final String DEFAULT_KERNEL = "matern32 + matern12";
    private static final int RANGE_ROWS = 32_768;

    /** The driver holds a few state-sized matrices for each range. */
    private static final int MOST_RANGES = 512;

    private static final int MOST_TASKS = 4096;
    private static final int TRIAL_ROWS = 4096;

    /** Calibration lowers the noise variance to no less than this share of the learned one. */
    private static final double LEAST_NOISE_SHARE = 0.05;

    @Override
    public Set<String> optionNames() {
        return Set.of(SITES);
    }

    @Override
    public Head read(BinaryReader in) {
        return FieldHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, Pilot pilot) {
        FieldColumns columns = FieldColumns.of(table, pilot.notes());
        FieldKernel kernel = learn(table, columns, pilot);
        int asked = pilot.settings().maxExpertRows();
        int tasks = (int) Math.min(MOST_TASKS, 1 + (table.rowCount() - 1) / (asked > 0 ? asked : RANGE_ROWS));
        double[] cuts = cuts(table, columns.time(), Math.min(MOST_RANGES, tasks));
        FieldHead head = new FieldHead(columns, kernel, cuts, kernel.noiseVariance());
        Distributed<TimeRange> ranges =
                TimeRange.reduce(table, head, tasks / head.shardCount()).keep();

        List<Report> reports =
                ranges.collect("Filtering time ranges", range -> new Report(range.rows(), range.message(kernel)));
        table.requireSameRows(reports.stream().mapToLong(Report::rows).sum());
        List<RangeMessage> messages = reports.stream().map(Report::message).toList();
        Engine.Shared<Surroundings[]> around = engine.share(
                RangeChain.join(new FieldModel(kernel), messages).surroundings().toArray(Surroundings[]::new));

        Block trials = table.sample()
                .select(Indices.range(Math.min(TRIAL_ROWS, table.sample().count())));
        List<HeldOut> parts = ranges.collect(
                "Assessing the field", range -> range.leaveOut(head, around.get()[range.index()], trials));
        HeldOut latent = HeldOut.concat(parts);
        double noise = pilot.settings().calibrate() ? calibratedNoise(latent, kernel) : kernel.noiseVariance();
        double[] variance =
                Arrays.stream(latent.variance()).map(value -> value + noise).toArray();
        return new Fit(
                new FieldHead(columns, kernel, cuts, noise),
                ranges.map(range -> FieldHead.save(range.evidence(), around.get()[range.index()])),
                head.shardCount(),
                reports.stream().mapToLong(Report::rows).max().orElseThrow(),
                new HeldOut(latent.labels(), latent.mean(), variance),
                importances(table, columns, kernel));
    }

    private static FieldKernel learn(TrainingTable table, FieldColumns columns, Pilot pilot) {
        Settings settings = pilot.settings();
        int[] orders = orders(settings.kernel().isBlank() ? DEFAULT_KERNEL : settings.kernel());
        Points sites = FieldLearner.sites(
                columns.ofQueries(table.sample().rows().points()),
                columns.position().length - 1,
                settings.intOption(SITES, DEFAULT_SITES, 1, MOST_SITES),
                settings.seed());
        FieldKernel kernel = FieldLearner.learn(sites, orders, Windows.of(table, columns), pilot.threads());
        pilot.notes().chose("inducing sites", Integer.toString(sites.count()));
        for (int term = 0; term < orders.length; term++) {
            StringJoiner lengths = new StringJoiner(", ", TIME_KERNELS.get(orders[term] - 1) + " with lengths ", "");
            for (int i = 0; i < columns.position().length; i++) {
                String name = table.features().get(columns.position()[i]).name();
                lengths.add(String.format(Locale.ROOT, "%s %.3g", name, kernel.length(term, i)));
            }
            pilot.notes().chose("term " + (term + 1), lengths.toString());
        }
        return kernel;
    }

    private static int[] orders(String kernel) {
        int[] orders = Arrays.stream(kernel.split("\\+", -1))
                .mapToInt(term -> 1 + TIME_KERNELS.indexOf(term.strip()))
                .toArray();
        if (Arrays.stream(orders).anyMatch(order -> order == 0)) {
            throw new InvalidInputException("Expert 'spacetime' cannot use the kernel '" + kernel + "'. Write a sum of "
                    + String.join(", ", TIME_KERNELS) + ", such as '" + DEFAULT_KERNEL + "'.");
        }
        return orders;
    }

    /** Every cut is the time of a row and is below the last, so no range is empty. Adding 0.0 turns -0.0 into it. */
    private static double[] cuts(TrainingTable table, int time, int ranges) {
        double[] times = table.sample().rows().points().column(time);
        Arrays.sort(times);
        return IntStream.range(1, ranges)
                .mapToDouble(range -> times[(int) ((long) range * times.length / ranges)] + 0.0)
                .distinct()
                .filter(cut -> cut < table.greatest()[time])
                .toArray();
    }

    /** The bound counts as noise what the sites cannot express, and a prediction would count that a second time. */
    private static double calibratedNoise(HeldOut latent, FieldKernel kernel) {
        double excess = IntStream.range(0, latent.labels().length)
                .mapToDouble(row -> Math.pow(latent.labels()[row] - latent.mean()[row], 2) - latent.variance()[row])
                .average()
                .orElseThrow();
        return Math.max(excess, LEAST_NOISE_SHARE * kernel.noiseVariance());
    }

    /** How much of the prior variance changes over one standard deviation of each feature. */
    private static double[] importances(TrainingTable table, FieldColumns columns, FieldKernel kernel) {
        double[] byCoordinate = new double[columns.coordinates().dimensions()];
        Arrays.stream(columns.effects()).forEach(effect -> byCoordinate[effect] = kernel.effectVariance());
        double[] importances = columns.coordinates().sumByFeature(byCoordinate);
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

    private record Report(long rows, RangeMessage message) implements Serializable {}
}
