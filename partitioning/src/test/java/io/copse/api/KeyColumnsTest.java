package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.SavedModel;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.series.SeriesKeys;
import io.copse.scorer.Forecast;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyColumnsTest {
    /** Joined without care, the first two would be one series. */
    private static final List<List<String>> KEYS =
            List.of(List.of("a", "b / c"), List.of("a / b", "c"), List.of("a", "c"), List.of("d\\", "c"));

    private static final Table ROWS = Tables.of(
            120,
            1,
            (row, random) -> Map.of(
                    "store",
                    KEYS.get(row % 4).get(0),
                    "item",
                    KEYS.get(row % 4).get(1),
                    "region",
                    row % 4 < 2 ? "north" : "south",
                    "t",
                    row / 4,
                    "y",
                    10 * (1 + row % 4) + 0.1 * random.nextGaussian()));
    private static final Params PARAMS = Params.label("y").time("t").series("store", "item");
    private static final GaussianProcess MODEL = GaussianProcess.fit(ROWS, PARAMS);

    @TempDir
    Path folder;

    @Test
    void eachPairOfKeysIsASeriesThatRemembersItsAttributes() throws IOException {
        List<Forecast> forecasts = Tables.reopened(MODEL, folder).forecast("1");

        assertThat(forecasts).hasSize(4).allSatisfy(forecast -> {
            assertThat(forecast.keys().keySet()).containsExactly("store", "item");
            assertThat(forecast.prediction().mean())
                    .isCloseTo(
                            10 * (1 + KEYS.indexOf(List.copyOf(forecast.keys().values()))), within(0.5));
            Map<String, Object> row = new HashMap<>(forecast.keys());
            row.put("t", forecast.time());
            assertThat(MODEL.predict(row).mean())
                    .isEqualTo(forecast.prediction().mean());
        });
        assertThat(MODEL.importances().keySet()).containsExactly("region", "t", "store", "item");
    }

    @Test
    void newKeysJoinTheKnownOnesInOrder() throws IOException {
        MODEL.save(folder.resolve("model"));
        Model model = SavedModel.open(ModelFolder.local(folder.resolve("model").toString()))
                .model();
        SeriesKeys known = SeriesKeys.of(model);

        SeriesKeys.Extended extended = known.with(List.of(List.of("a", "c"), List.of("a", "a")));

        SeriesKeys all = SeriesKeys.of(extended.model());
        assertThat(all.columns()).containsExactly("store", "item");
        assertThat(all.valuesOf(0)).containsExactly("a", "a");
        assertThat(extended.newCodes()).containsExactly(1, 2, 3, 4);
        assertThat(IntStream.range(1, all.count()).mapToObj(all::valuesOf))
                .containsExactlyElementsOf(
                        IntStream.range(0, 4).mapToObj(known::valuesOf).toList())
                .containsExactlyInAnyOrderElementsOf(KEYS);
    }

    @Test
    void aRowThatLacksOneOfItsKeysIsRefused() {
        List<Object> items = new ArrayList<>(ROWS.column("item"));
        items.set(7, null);
        Table rows = Table.empty()
                .with("item", items)
                .with("store", ROWS.column("store"))
                .with("t", ROWS.column("t"))
                .with("y", ROWS.column("y"));

        assertThatThrownBy(() -> GaussianProcess.fit(rows, PARAMS))
                .hasMessageContaining("Series column 'item' holds a missing value");
    }
}
