package io.copse.partitioning;

import io.copse.kernels.data.Vectors;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A small table of a kind that has misled a fit, and fresh rows from the same source.
 *
 * @param weights of the training rows
 */
record AwkwardTable(String description, boolean classes, TestTable train, double[] weights, TestTable fresh) {
    private static final int FRESH_ROWS = 300;

    enum Kind {
        FEW_ROWS,
        COPIES,
        WEIGHTS,
        LOOKUP,
        TALLY,
        RARE_CLASS,
        ONE_USEFUL_COLUMN,
        WILD_FEATURE,
        WILD_LABEL,
        NOISE
    }

    static AwkwardTable draw(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Kind kind = Kind.values()[seed % Kind.values().length];
        boolean classes = kind == Kind.RARE_CLASS || (kind != Kind.WILD_LABEL && random.nextInt(3) == 0);
        int features = kind == Kind.ONE_USEFUL_COLUMN ? 8 : random.nextInt(1, 4);
        int count = switch (kind) {
            case FEW_ROWS -> random.nextInt(4, 16);
            case COPIES -> random.nextInt(12, 30);
            case TALLY -> 150;
            default -> random.nextInt(35, 80);
        };
        double signal = kind == Kind.NOISE ? 0 : 1;
        // A tally with one label for each input could as well be a table of weighted averages.
        double noise = kind == Kind.LOOKUP ? 0 : random.nextDouble(kind == Kind.TALLY ? 0.4 : 0.1, 0.6);
        double phase = random.nextDouble(6);
        boolean discrete = kind == Kind.LOOKUP || kind == Kind.TALLY;
        Function<SplittableRandom, double[]> source = own -> {
            double[] row = Vectors.of(
                    features + 1, at -> discrete ? own.nextInt(at == 0 ? 4 : at == 1 ? 2 : 1) : own.nextDouble());
            double latent = signal * Math.sin(phase + (discrete ? 2 : 5) * row[0]) + noise * own.nextGaussian();
            row[features] = kind == Kind.RARE_CLASS && own.nextInt(30) == 0
                    ? 2
                    : classes ? (latent > 0 ? 1 : 0) : kind == Kind.TALLY ? Math.rint(latent) + 0.0 : latent;
            return row;
        };
        List<double[]> rows = new ArrayList<>(
                TestTable.generate(count, random.nextLong(), source).rows());
        // A classifier needs each class once.
        IntStream.range(0, !classes || discrete ? 0 : kind == Kind.RARE_CLASS ? 3 : 2)
                .forEach(row -> rows.get(row)[features] = row);
        double[] weights = Vectors.of(count, row -> kind == Kind.WEIGHTS ? Math.exp(random.nextGaussian()) : 1);
        switch (kind) {
            case COPIES -> {
                List<double[]> once = List.copyOf(rows);
                IntStream.range(0, random.nextInt(1, 5)).forEach(copy -> rows.addAll(once));
                weights = Vectors.filled(rows.size(), 1);
            }
            case TALLY -> {
                Map<String, List<double[]>> equal = rows.stream()
                        .collect(Collectors.groupingBy(Arrays::toString, TreeMap::new, Collectors.toList()));
                rows.clear();
                equal.values().forEach(same -> rows.add(same.get(0)));
                weights = equal.values().stream().mapToDouble(List::size).toArray();
            }
            case WILD_FEATURE -> rows.get(5)[0] = random.nextBoolean() ? 999_999_999 : -1e30;
            case WILD_LABEL -> rows.get(5)[features] = 1e9;
            default -> {}
        }
        return new AwkwardTable(
                kind + (classes ? " of classes" : "") + ", seed " + seed,
                classes,
                new TestTable(rows),
                weights,
                TestTable.generate(FRESH_ROWS, random.nextLong(), source));
    }

    /** With fewer trees than a small table gets by default, to save time. */
    ResidentModel fit(String expert) {
        Settings settings = Settings.of(expert);
        settings = expert.equals("auto") || expert.equals("tree") ? settings.withOption("members", "6") : settings;
        settings = expert.equals("auto") || expert.equals("boosted")
                ? settings.withOption("stages", "100").withOption("rate", "0.15")
                : settings;
        return train.fitWeighted(classes, settings, row -> weights[row]);
    }
}
