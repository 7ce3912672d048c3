package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MonotoneEffectsTest {
    private static final Params QUICK =
            Params.label("y").expert("boosted").expertOption("stages", 16).expertOption("rate", 0.4);
    private static final LocalDate FIRST_DAY = LocalDate.of(2020, 1, 1);
    private static final int ROWS = 360;

    private static final List<Label> LABELS = List.of(
            new Label(QUICK, score -> score),
            new Label(QUICK.expertOption("scale", "log"), Math::exp),
            new Label(QUICK.expertOption("scale", "none"), score -> Math.max(0, score)),
            new Label(QUICK, score -> score > 0 ? "yes" : "no"),
            new Label(QUICK.bounds(0, 1), score -> 1 / (1 + Math.exp(-6 * score))),
            new Label(QUICK.likelihood("gamma").expertOption("scale", "none"), Math::exp),
            new Label(
                    QUICK.likelihood("negative-binomial").expertOption("scale", "none"),
                    score -> Math.floor(Math.exp(score))));

    @TempDir
    Path folder;

    private record Label(Params params, DoubleFunction<Object> ofScore) {}

    /** Every effect waves, 'shop' is a code, 'height' and 'north' describe the site, and 'size' has gaps and a sentinel. */
    private static Table wavy(long seed, Label label, int trend) {
        double phase = new SplittableRandom(seed).nextDouble(6);
        return Tables.of(ROWS, seed, (row, random) -> {
            double size = random.nextDouble(10);
            int shop = random.nextInt(25);
            int site = random.nextInt(40);
            double score = trend * (size - 5) / 3
                    + Math.sin(size + phase) * (1 + 2.0 * row / ROWS)
                    + Math.sin(7.0 * shop * shop)
                    + (site - 20) * (site % 7 - 3) / 12.0
                    + (row % 7 < 2 ? 1 : 0)
                    - 1.0 * row / ROWS
                    + 0.3 * random.nextGaussian();
            return Map.of(
                    "size",
                    row % 9 == 0 ? Double.NaN : row % 50 == 1 ? 999_999_999 : size,
                    "shop",
                    shop,
                    "site",
                    "s" + site,
                    "height",
                    site,
                    "north",
                    site % 7,
                    "day",
                    FIRST_DAY.plusDays(row),
                    "y",
                    label.ofScore.apply(score / 3));
        });
    }

    /** Numbers and classes each get both choices of features. */
    static IntStream seeds() {
        return IntStream.range(0, 11);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noRowOfARandomModelMovesTheWrongWay(int seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Label label = LABELS.get(seed % LABELS.size());
        List<String> named = seed % 2 == 0 ? List.of("size", "height") : List.of("size", "shop", "day");
        String[] up = named.stream().filter(name -> random.nextBoolean()).toArray(String[]::new);
        String[] down =
                named.stream().filter(name -> !List.of(up).contains(name)).toArray(String[]::new);
        Table table = wavy(seed, label, List.of(up).contains("size") ? 1 : -1);
        GaussianProcess model = Tables.reopened(
                GaussianProcess.fit(
                        table, label.params.increasing(up).decreasing(down).seed(seed)),
                folder);

        double moved = 0;
        for (int trial = 0; trial < 6; trial++) {
            Map<String, Object> row = new HashMap<>(table.rows().get(random.nextInt(ROWS)));
            row.put("day", FIRST_DAY.plusDays(random.nextInt(2 * ROWS)));
            if (trial % 3 == 0) {
                row.put("site", "new");
            }
            for (String name : named) {
                double[] answers = sweep(model, row, name);
                int direction = List.of(up).contains(name) ? 1 : -1;
                assertThat(IntStream.range(1, answers.length)
                                .mapToDouble(at -> direction * (answers[at] - answers[at - 1]))
                                .min()
                                .orElseThrow())
                        .as("along %s from %s", name, row)
                        .isGreaterThanOrEqualTo(0);
                moved += Math.abs(answers[answers.length - 1] - answers[0]);
            }
        }
        assertThat(moved).isGreaterThan(0.1);
        assertThat(model.summary().choices()).containsKey("later rows");
    }

    /** From far below the training range to far above it. */
    private static double[] sweep(GaussianProcess model, Map<String, Object> row, String name) {
        List<Map<String, Object>> rows = new ArrayList<>();
        DoubleStream.concat(
                        DoubleStream.of(-1e12, -1e3, 1e3, 999_999_999, 1e12),
                        IntStream.range(-2, 60).mapToDouble(step -> step * 0.7))
                .sorted()
                .forEach(value -> {
                    Map<String, Object> changed = new HashMap<>(row);
                    changed.put(
                            name,
                            name.equals("day")
                                    ? FIRST_DAY.plusDays((long) Math.max(-9999, Math.min(9999, 13 * value)))
                                    : value);
                    rows.add(changed);
                });
        return model.summary().classes().isEmpty()
                ? Tables.means(model, Table.ofRows(rows))
                : model.classify(Table.ofRows(rows)).stream()
                        .mapToDouble(predicted -> predicted.probability("yes"))
                        .toArray();
    }

    private static Table rising(int count, long seed) {
        return Tables.of(count, seed, (row, random) -> {
            double x = random.nextDouble();
            double z = random.nextDouble();
            return Map.of(
                    "x",
                    x,
                    "z",
                    z,
                    "kind",
                    "k" + row % 3,
                    "y",
                    3 * x * (1 + z) + Math.sin(6 * z) + 0.5 * random.nextGaussian());
        });
    }

    @Test
    void aTrueDirectionCostsNothingAndAFalseOneIsToldOf() {
        Table table = rising(ROWS, 1);
        GaussianProcess right = GaussianProcess.fit(table, QUICK.increasing("x"));
        GaussianProcess wrong = GaussianProcess.fit(table, QUICK.decreasing("x"));

        Table test = rising(2000, 2);
        assertThat(Tables.rmse(right, test)).isLessThan(1.01 * Tables.rmse(GaussianProcess.fit(table, QUICK), test));
        assertThat(right.summary().warnings()).noneMatch(warning -> warning.contains("monotone"));
        assertThat(wrong.summary().warnings()).anyMatch(warning -> warning.contains("right direction"));
        assertThat(wrong.summary().choices()).containsEntry("monotone effects", "the prediction never rises with x");
    }

    @Test
    void theDefaultLeavesOutItsLocalExpertsAndSaysWhatThatCost() {
        TrainingSummary summary = GaussianProcess.fit(
                        rising(100, 1), QUICK.expert("auto").calibrate(false).increasing("x"))
                .summary();

        assertThat(summary.expert()).isEqualTo("boosted");
        assertThat(summary.choices().get("cost of monotone effects"))
                .matches("[+-][0-9.]+% of held-out RMSE, which is [0-9.]+ for 'auto' without them");
    }

    @Test
    void ratesKeepTheirDirectionAndGrowWithTheExposure() throws IOException {
        Table table = Tables.of(400, 1, (row, random) -> {
            double x = random.nextDouble(40);
            double years = random.nextDouble(0.1, 1);
            boolean claims = random.nextDouble() < years * (0.3 + x / 80 + 0.2 * Math.sin(x / 2));
            return Map.of("x", x, "years", years, "y", claims ? 100 * random.nextExponential() : 0);
        });
        GaussianProcess model = Tables.reopened(
                GaussianProcess.fit(
                        table,
                        QUICK.expert("auto").calibrate(false).exposure("years").increasing("x")),
                folder);

        double[] premiums = sweep(model, Map.of("years", 1), "x");
        assertThat(premiums).isSorted();
        assertThat(premiums[premiums.length - 1]).isGreaterThan(1.1 * premiums[0]);
        assertThat(1000 * sweep(model, Map.of("years", 0.001), "x")[0]).isCloseTo(premiums[0], withinPercentage(1e-6));
        assertThat(model.summary().choices().get("blend")).startsWith("boosted");
    }

    @Test
    void aWideTableKeepsTheFeatureOutOfItsLinearModel() {
        SplittableRandom random = new SplittableRandom(1);
        Table table = rising(150, 1);
        for (int column = 0; column < 260; column++) {
            table = table.with("n" + column, random.doubles(150).toArray());
        }
        GaussianProcess model = GaussianProcess.fit(table, QUICK.decreasing("x"));

        assertThat(model.summary().choices()).containsKey("screening");
        assertThat(DoubleStream.of(sweep(model, new HashMap<>(table.rows().get(0)), "x"))
                        .map(mean -> -mean)
                        .toArray())
                .isSorted();
    }

    @Test
    void whatCannotBeKeptIsRefused() {
        Table table = rising(30, 1);
        Map.of(
                        QUICK.increasing("kind"), "'kind', which increasingCols (--increasing) names, holds categories",
                        QUICK.decreasing("y"), "'y', which decreasingCols (--decreasing) names, is not a feature",
                        QUICK.increasing("x").decreasing("x"), "both increasing and decreasing",
                        Params.label("kind").increasing("x"), "holds 3 classes",
                        Params.label("y").expert("matern").increasing("x"),
                                "Expert 'matern' cannot keep to increasingCols",
                        Params.label("y").features().time("x").saveRows(false),
                                "Expert 'kalman' cannot keep to saveRows",
                        Params.label("y").kernel("rbf").increasing("x"), "--kernel")
                .forEach((params, message) -> assertThatThrownBy(() -> GaussianProcess.fit(table, params))
                        .isInstanceOf(InvalidInputException.class)
                        .hasMessageContaining(message));
    }
}
