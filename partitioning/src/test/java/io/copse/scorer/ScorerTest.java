package io.copse.scorer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScorerTest {
    private static final ResidentModel MODEL =
            TestTable.surface(600, 1).fit(Settings.of("tree").withCells(100, 2));

    private static Scorer freshScorer() {
        return new Scorer(MODEL.model(), new ResidentModel(MODEL.model(), MODEL.savedShards())::shard);
    }

    @Test
    void threadsGetTheNumbersOfOneBatch() {
        List<Map<String, Double>> rows = IntStream.range(0, 400)
                .mapToObj(i -> Map.of("x0", i / 400.0, "x1", i % 7 / 7.0))
                .toList();
        Scorer shared = freshScorer();
        assertThat(rows.parallelStream().map(shared::predict).toList())
                .usingRecursiveComparison()
                .isEqualTo(freshScorer().predictAll(rows));
    }

    @Test
    void nullIsMissingButAnAbsentOrMistypedValueIsRefused() {
        Scorer scorer = freshScorer();
        Map<String, Object> row = new HashMap<>(Map.of("X0", 0.5, "x1", 0.5, "note", "ignored"));
        double known = scorer.predict(row).variance();
        row.put("X0", null);
        assertThat(scorer.predict(row).variance()).isGreaterThan(10 * known);
        row.put("x1", "high");
        assertThatThrownBy(() -> scorer.predict(row)).hasMessageContainingAll("'x1'", "'high'", "a number");
        assertThatThrownBy(() -> scorer.predict(Map.of("x0", 1)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("'x1'");
    }
}
