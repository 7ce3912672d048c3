package io.copse.partitioning;

import io.copse.kernels.data.Points;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.BlockBuilder;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.RawValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Numeric rows for tests: each is its features and then its label. */
public record TestTable(List<double[]> rows) {
    public static TestTable generate(int count, long seed, Function<SplittableRandom, double[]> row) {
        SplittableRandom random = new SplittableRandom(seed);
        return new TestTable(
                Stream.generate(() -> row.apply(random)).limit(count).toList());
    }

    /** A smooth surface over the unit square, with noise of deviation 0.1. */
    public static TestTable surface(int count, long seed) {
        return generate(count, seed, random -> {
            double x = random.nextDouble();
            double z = random.nextDouble();
            return new double[] {x, z, Math.sin(5 * x) + z + 0.1 * random.nextGaussian()};
        });
    }

    /** One of 150 shops by its number, a measurement, and a label to which each shop adds an effect of variance 1. */
    public static TestTable shops(int count, long seed) {
        return generate(count, seed, random -> {
            int shop = 1000 + 7 * random.nextInt(150);
            double x = random.nextDouble();
            return new double[] {
                shop, x, new SplittableRandom(shop).nextGaussian() + 2 * x + 0.2 * random.nextGaussian()
            };
        });
    }

    public int features() {
        return rows.get(0).length - 1;
    }

    public Columns columns() {
        return new Columns(
                IntStream.range(0, features())
                        .mapToObj(i -> Feature.number("x" + i))
                        .toList(),
                "y",
                "",
                false);
    }

    /** The first feature is the time if the method takes one, and the others are places if it takes those. */
    public Columns columnsFor(Declaration method) {
        return new Columns(
                IntStream.range(0, features())
                        .mapToObj(i -> Feature.of(
                                "x" + i,
                                Feature.Type.NUMBER,
                                i == 0 && method.roles().contains(Feature.Role.TIME)
                                        ? Feature.Role.TIME
                                        : method.roles().contains(Feature.Role.SPACE)
                                                ? Feature.Role.SPACE
                                                : Feature.Role.COVARIATE))
                        .toList(),
                "y",
                "",
                false);
    }

    /** The same rows, with their features rounded to a grid, which suits every method. */
    public TestTable onGrid() {
        return new TestTable(rows.stream()
                .map(row -> IntStream.range(0, row.length)
                        .mapToDouble(i -> i < features() ? Math.rint(20 * row[i]) / 20 : row[i])
                        .toArray())
                .toList());
    }

    public Points points() {
        double[] values = rows.stream()
                .flatMapToDouble(row -> Arrays.stream(row, 0, features()))
                .toArray();
        return new Points(values, rows.size(), features());
    }

    /** Three classes, as thirds of the {@link #surface}. */
    public static TestTable classes(int count, long seed) {
        return new TestTable(surface(count, seed).rows.stream()
                .map(row -> new double[] {row[0], row[1], row[2] < 0.3 ? 0 : row[2] < 1.1 ? 1 : 2})
                .toList());
    }

    public Columns classColumns() {
        return columns().labelledBy(Columns.LabelKind.CLASSES, 0);
    }

    public ResidentModel fit(Settings settings) {
        return fit(settings, Integer.MAX_VALUE, 2);
    }

    public ResidentModel fit(Settings settings, int rowsPerBlock, int threads) {
        return fit(columns(), settings, rowsPerBlock, threads);
    }

    public ResidentModel fit(Columns columns, Settings settings, int rowsPerBlock, int threads) {
        LocalEngine engine = new LocalEngine(threads);
        return new Trainer(settings)
                .train(columns, engine.distribute(blocks(columns, rowsPerBlock, row -> 1)), engine)
                .collect();
    }

    /** With a weight for each row, by its position. */
    public ResidentModel fitWeighted(boolean classes, Settings settings, IntToDoubleFunction weights) {
        Columns columns = new Columns(columns().features(), "y", "w", false)
                .labelledBy(classes ? Columns.LabelKind.CLASSES : Columns.LabelKind.NUMBERS, 0);
        LocalEngine engine = new LocalEngine(1);
        return new Trainer(settings)
                .train(columns, engine.distribute(blocks(columns, Integer.MAX_VALUE, weights)), engine)
                .collect();
    }

    public List<RawBlock> blocks(Columns columns, int rowsPerBlock, IntToDoubleFunction weights) {
        List<RawBlock> blocks = new ArrayList<>();
        for (int next = 0; next < rows.size(); ) {
            BlockBuilder block = new BlockBuilder(columns);
            for (int taken = 0; taken < rowsPerBlock && block.hasRoom() && next < rows.size(); taken++) {
                double[] row = rows.get(next++);
                for (int feature = 0; feature < features(); feature++) {
                    if (columns.features().get(feature).isCategory()) {
                        block.setCategory(feature, RawValues.level(row[feature]));
                    } else {
                        block.setNumber(feature, row[feature]);
                    }
                }
                block.endRow(block.labelOf(row[features()]), weights.applyAsDouble(next - 1));
            }
            blocks.add(block.build());
        }
        return blocks;
    }

    public Scores score(ResidentModel model) {
        return Scores.of(
                model.predict(points()),
                rows.stream().mapToDouble(row -> row[features()]).toArray());
    }

    /** The defaults, but with a shorter search where that takes seconds. A method's own tests run the full one. */
    public static Settings quickSettings(String expert) {
        Settings settings = Settings.of(expert);
        return switch (expert) {
            case "forest" -> settings.withOption("sweeps", "50").withOption("chains", "2");
            case "multiscale" -> settings.withOption("evaluations", "60").withOption("passes", "5");
            case "tucker" -> settings.withOption("core", "16").withOption("evaluations", "8");
            case "randomised" -> settings.withOption("inducing", "12").withOption("steps", "50");
            case "leg" -> settings.withOption("rank", "2");
            case "golf" -> settings.withOption("sweeps", "20").withKernel("matern32");
            default -> settings;
        };
    }
}
