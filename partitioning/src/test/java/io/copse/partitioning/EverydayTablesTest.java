package io.copse.partitioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The boosted family and the label's scale, alone and in the default. */
class EverydayTablesTest {
    private static double[] weakEffects(SplittableRandom random) {
        double[] row = random.doubles(17).toArray();
        row[16] = IntStream.range(0, 16)
                        .mapToDouble(column -> row[column] > 0.3 + column / 40.0 ? 1 : 0)
                        .sum()
                + random.nextGaussian();
        return row;
    }

    private static double[] product(SplittableRandom random) {
        double[] row = random.doubles(6).toArray();
        row[5] = Math.exp(2 * Arrays.stream(row, 0, 5).sum() + 0.05 * random.nextGaussian());
        return row;
    }

    @Test
    void theDefaultAddsUpWeakEffectsAndReportsItsErrorTruly() {
        TestTable train = TestTable.generate(2500, 1, EverydayTablesTest::weakEffects);
        TestTable test = TestTable.generate(2000, 2, EverydayTablesTest::weakEffects);
        ResidentModel model = train.fit(Settings.of("auto"));
        Scores scores = test.score(model);
        assertThat(scores.rmse())
                .isLessThan(1.2)
                .isLessThan(0.85 * test.score(train.fit(Settings.of("tree"))).rmse());
        assertThat(scores.coverage()).isBetween(0.93, 0.97);
        assertThat(model.model().summary().leaveOneOutRmse() / scores.rmse()).isBetween(0.95, 1.1);
        assertThat(model.model().summary().choices()).containsEntry("scale", "none");
    }

    @Test
    void aProductOfEffectsIsModelledOnALogScale() {
        TestTable train = TestTable.generate(1600, 1, EverydayTablesTest::product);
        TestTable test = TestTable.generate(1000, 2, EverydayTablesTest::product);
        ResidentModel model = train.fit(Settings.of("auto").withOption("stages", "200"));
        assertThat(model.model().summary().choices()).containsEntry("scale", "log");
        assertThat(test.score(model).rmse())
                .isLessThan(test.score(train.fit(Settings.of("boosted").withOption("scale", "none")))
                                .rmse()
                        / 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "boosted"})
    void onALogScaleThePredictionIsStillTheMean(String expert) {
        TestTable table = TestTable.generate(3000, 1, random -> {
            double x = random.nextDouble();
            return new double[] {x, Math.exp(x + random.nextGaussian() - 0.5)};
        });
        double mean = table.fit(Settings.of(expert).withOption("scale", "log"))
                .predict(new Points(new double[] {0.5}, 1, 1))
                .mean(0);
        // The median is 39% lower.
        assertThat(mean).isCloseTo(Math.exp(0.5), withinPercentage(12));
    }

    /** A long Matérn length fits these rows as well as a line does, so held-out error alone would not choose it. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aFeatureThatLeadsAlongALineIsFollowedBeyondItsRange(long seed) {
        ResidentModel model = TestTable.generate(1000, seed, random -> {
                    double lead = random.nextDouble();
                    return new double[] {lead, random.nextDouble(), 8 * lead + 0.7 * random.nextGaussian()};
                })
                .fit(Settings.of("matern"));
        assertThat(model.model().summary().choices().get("kernel")).contains("linear");
        assertThat(model.predict(new Points(new double[] {5, 0.5}, 1, 2)).mean(0))
                .isCloseTo(40, withinPercentage(15));
    }

    @Test
    void beyondTheRangeTheIntervalReachesTheLineThatTreesDoNotFollow() {
        TestTable belowForty = TestTable.generate(1000, 1, random -> {
            double lead = Math.exp(random.nextGaussian());
            double other = random.nextDouble();
            return new double[] {lead, other, lead + (other > 0.5 ? 1 : 0) + 0.7 * random.nextGaussian()};
        });
        PredictiveDistribution predicted =
                belowForty.fit(Settings.of("auto")).predict(new Points(new double[] {100, 0.2, 1, 0.2}, 2, 2));
        assertThat(100.0).isBetween(predicted.quantile(0, 0.025), predicted.quantile(0, 0.975));
        assertThat(predicted.variance(1)).isBetween(0.4, 0.7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "boosted"})
    void aShopsNumberGivesItsEffectAndANewNumberAWideInterval(String expert) {
        ResidentModel model = TestTable.shops(1200, 1).fit(Settings.of(expert));
        assertThat(model.model().summary().choices()).containsKey("numbers that are codes");
        assertThat(TestTable.shops(1000, 2).score(model).rmse()).isLessThan(0.26);
        double[] variances = model.predict(new Points(new double[] {1007, 0.5, 1008, 0.5}, 2, 2))
                .variance();
        assertThat(variances[0]).isLessThan(0.1);
        assertThat(variances[1]).isGreaterThan(0.7);
    }

    /** A shop's number and two of its traits. The traits' product is most of its effect, and chance adds a variance of 0.25. */
    private static TestTable shopsWithTraits(int firstShop) {
        return TestTable.generate(1600, firstShop, random -> {
            int shop = firstShop + 2 * random.nextInt(400);
            SplittableRandom own = new SplittableRandom(shop);
            double size = own.nextGaussian();
            double age = own.nextGaussian();
            return new double[] {
                shop, size, age, 2 * size * age + 0.5 * own.nextGaussian() + 0.2 * random.nextGaussian()
            };
        });
    }

    @Test
    void aNewCodeFallsBackOnTheOtherFeatures() {
        ResidentModel model = shopsWithTraits(1000).fit(Settings.of("auto"));
        assertThat(model.model().summary().choices()).containsKey("numbers that are codes");
        Scores onNewShops = shopsWithTraits(1001).score(model);
        // Knowing the product exactly would leave 0.54.
        assertThat(onNewShops.rmse()).isLessThan(0.62);
        assertThat(onNewShops.coverage()).isGreaterThan(0.92);
    }

    @Test
    void boostedTreesFollowAStrongEffectOfManyRareLevelsFinely() {
        Function<SplittableRandom, double[]> source = random -> {
            int level = random.nextInt(400);
            return new double[] {level, 10 * new SplittableRandom(level).nextGaussian() + random.nextGaussian()};
        };
        ResidentModel model = TestTable.generate(5000, 1, source)
                .fit(
                        MethodCase.columns(Feature.category("shop")),
                        Settings.of("boosted").withOption("stages", "100"),
                        5000,
                        2);
        QueryEncoder encoder = new QueryEncoder(model.model().features());
        TestTable fresh = TestTable.generate(1000, 2, source);
        fresh.rows().forEach(row -> row[0] = encoder.encode(0, row[0]));
        assertThat(fresh.score(model).rmse()).isLessThan(1.15);
    }

    @Test
    void aScaleIsRefusedForANegativeLabel() {
        assertThatThrownBy(() ->
                        TestTable.surface(100, 1).fit(Settings.of("boosted").withOption("scale", "log")))
                .hasMessageContainingAll("scale", "negative");
    }

    @Test
    void importancesRankFeaturesByWhatShufflingCosts() {
        TestTable table = TestTable.generate(1600, 1, random -> {
            double[] row = random.doubles(5).toArray();
            row[4] = 4 * row[2] + Math.sin(20 * row[0]) + row[3] + 0.2 * random.nextGaussian();
            return row;
        });
        assertThat(Indices.ascending(table.fit(Settings.of("auto").withOption("stages", "200"))
                        .model()
                        .importances()))
                .containsExactly(1, 3, 0, 2);
    }

    @Test
    void aTableBeyondTheSampleGivesOneModelOnAnyCluster() {
        TestTable table = TestTable.surface(140_000, 1);
        Settings brief = Settings.of("boosted").withOption("stages", "25").withOption("rate", "0.3");
        List<double[]> reversed = new ArrayList<>(table.rows());
        Collections.reverse(reversed);
        ResidentModel model = table.fit(brief, 50_000, 1);
        assertThat(new TestTable(reversed).fit(brief, 9_000, 3).savedShards())
                .containsExactlyElementsOf(model.savedShards());
        assertThat(TestTable.surface(1000, 2).score(model).rmse()).isLessThan(0.11);
    }

    @Test
    void rowsThatRecurByNatureAreNoCopies() {
        TestTable common = TestTable.generate(6000, 1, random -> {
            double item = Math.floor(Math.exp(11 * random.nextDouble()));
            return new double[] {item, Math.sin(item)};
        });
        assertThat(common.fit(Settings.of("tree")).model().summary().leaveOneOutRmse())
                .isLessThan(0.55);
    }

    @Test
    void aHundredRowsGetANarrowBandWhereTheyAreQuiet() {
        for (int seed = 0; seed < 4; seed++) {
            TestTable table = TestTable.generate(100 - 10 * (seed % 2), seed, random -> {
                double x = random.nextDouble();
                return new double[] {x, Math.sin(4 * x) + (x < 0.5 ? 0.05 : 0.5) * random.nextGaussian()};
            });
            double[] variance = table.fit(Settings.of("auto"))
                    .predict(new Points(new double[] {0.2, 0.8}, 2, 1))
                    .variance();
            assertThat(Math.sqrt(variance[1] / variance[0])).isGreaterThan(2);
        }
    }
}
