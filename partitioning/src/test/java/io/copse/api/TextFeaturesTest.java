package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.TrainingSummary;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.table.Wording;
import io.copse.scorer.Search;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFeaturesTest {
    private static final Params QUICK = Params.label("y").expertOption("stages", 100);
    private static final List<String> WORDS = List.of(
            "table chair lamp desk shelf stool bench mirror red green blue black small large round square oak steel glass cloth"
                    .split(" "));
    private static final List<String> UNSPACED =
            List.of("机子 椅背 台灯 书桌 货架 板凳 长条 镜面 红色 绿叶 蓝天 黑夜 小巧 大号 圆形 方块 橡木 钢铁 玻璃 布料".split(" "));

    @TempDir
    Path folder;

    /** Each of five words adds its place among all to the label. Nearly every text is new. */
    private static Table products(int count, long seed, List<String> words, String space) {
        return Tables.of(count, seed, (row, random) -> {
            int[] chosen = random.ints(0, words.size()).distinct().limit(5).toArray();
            return Map.of(
                    "title",
                    Arrays.stream(chosen).mapToObj(words::get).collect(Collectors.joining(space)),
                    "noise",
                    random.nextDouble(),
                    "y",
                    Arrays.stream(chosen).sum() + random.nextGaussian());
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void textIsFoundAndReadForItsWords(boolean spaced) throws IOException {
        GaussianProcess fitted =
                GaussianProcess.fit(products(700, 1, spaced ? WORDS : UNSPACED, spaced ? " " : ""), QUICK);
        GaussianProcess model = Tables.reopened(fitted, folder);
        Table test = products(400, 2, spaced ? WORDS : UNSPACED, spaced ? " " : "");

        assertThat(model.summary().choices()).containsEntry("text", "title");
        assertThat(model.scorer().featureNames()).containsExactly("noise", "title");
        assertThat(model.importances().get("title")).isGreaterThan(0.95);
        // The label's deviation is 11.5.
        assertThat(Tables.rmse(model, test)).isLessThan(2.5);
        assertThat(Tables.coverage(model, test)).isBetween(0.9, 0.995);
        assertThat(Tables.means(model, test)).containsExactly(Tables.means(fitted, test));
        assertThat(Tables.means(
                        model,
                        Table.empty()
                                .with("title", new String[] {null, "", "🙂"})
                                .with("noise", new double[3])))
                .hasSize(3)
                .doesNotContain(Double.NaN);
    }

    @Test
    void wordsThatSayNothingDoNotFlatterTheSummary() {
        Table rows = Tables.of(
                600,
                1,
                (row, random) -> Map.of(
                        "title",
                        random.ints(6, 0, 400).mapToObj(word -> "w" + word).collect(Collectors.joining(" ")),
                        "y",
                        random.nextGaussian()));
        TrainingSummary summary = GaussianProcess.fit(rows, QUICK.text("title")).summary();
        assertThat(summary.choices()).containsEntry("text", "title");
        assertThat(summary.leaveOneOutRmse()).isGreaterThan(0.92);
    }

    @Test
    void textAloneTellsSeveralClassesApart() {
        IntFunction<Table> rows = seed -> Tables.of(
                600,
                seed,
                (row, random) -> Map.of(
                        "title",
                        WORDS.get(row % 4) + " "
                                + random.ints(3, 4, 20).mapToObj(WORDS::get).collect(Collectors.joining(" ")),
                        "y",
                        "kind" + row % 4));
        assertThat(Tables.logLoss(GaussianProcess.fit(rows.apply(1), QUICK), rows.apply(2)))
                .isLessThan(0.05);
    }

    @Test
    void aTextThatRecursCanBeSuggestedOrKeptACategory() {
        Table rows = Tables.of(
                400,
                1,
                (row, random) -> Map.of(
                        "title",
                        WORDS.get(8 + row % 12) + " " + WORDS.get(row / 12 % 8),
                        "y",
                        row % 12 + row / 12 % 8 + 0.1 * random.nextGaussian()));
        Params params = Params.label("y").expert("matern");
        GaussianProcess model = GaussianProcess.fit(rows, params);
        assertThat(model.summary().choices()).containsKey("text");
        // A query has the score that its training rows had, so it is predicted as well as they were.
        assertThat(Tables.rmse(model, rows)).isLessThan(0.15);
        assertThat(model.scorer()
                        .suggest(1, Search.maximise().exploration(0))
                        .get(0)
                        .row())
                .containsEntry("title", "cloth mirror");
        assertThat(GaussianProcess.fit(rows, params.categorical("title"))
                        .summary()
                        .choices())
                .doesNotContainKey("text");
    }

    /** A price list: the words say little, and each name has one label. */
    @ParameterizedTest
    @ValueSource(ints = {4, 12})
    void namesThatRecurWithOneLabelAreNotCountedTwice(int copies) {
        Table rows = Tables.of(
                96 * copies,
                1,
                (row, random) -> Map.of(
                        "title",
                        WORDS.get(8 + row % 12) + " " + WORDS.get(row / 12 % 8),
                        "y",
                        new SplittableRandom(row % 96).nextGaussian() + 0.01 * random.nextGaussian()));
        assertThat(Tables.rmse(GaussianProcess.fit(rows, QUICK), rows)).isLessThan(copies > 10 ? 0.3 : 1.1);
    }

    @Test
    void identifiersAndNamesOfOneWordAreNoText() {
        for (IntFunction<String> name : List.<IntFunction<String>>of(
                row -> "customer no. " + row,
                row -> UUID.nameUUIDFromBytes(new byte[] {(byte) row}).toString(),
                row -> "SKU-" + row + "-XL",
                row -> WORDS.get(row % 20) + WORDS.get(row / 20))) {
            assertThat(Wording.isText(IntStream.range(0, 200).mapToObj(name).toList()))
                    .as(name.apply(1))
                    .isFalse();
        }
    }

    @Test
    void whatCannotBeReadAsTextIsRefused() {
        Table rows = products(60, 1, WORDS, " ");
        assertThatThrownBy(() -> GaussianProcess.fit(rows, QUICK.text("noise")))
                .hasMessageContainingAll("'noise'", "strings");
        assertThatThrownBy(() -> GaussianProcess.fit(
                        rows, Params.label("y").text("title").expert("additive")))
                .hasMessageContainingAll("additive", "--text");
        assertThatThrownBy(() -> GaussianProcess.fit(
                        rows.with("z", Vectors.filled(60, Double.NaN)),
                        Params.label("z").text("title")))
                .hasMessageContainingAll("'z'", "missing");
    }

    @Test
    void textsWithoutACommonTermLeaveTheOtherFeaturesToWork() {
        Table rows = Tables.of(
                100,
                1,
                (row, random) ->
                        Map.of("title", Character.toString(0x4E00 + row), "x", row, "y", row + random.nextGaussian()));
        assertThat(GaussianProcess.fit(rows, QUICK.text("title")).summary().leaveOneOutRmse())
                .isLessThan(2);
    }
}
