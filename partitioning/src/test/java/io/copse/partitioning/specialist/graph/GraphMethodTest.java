package io.copse.partitioning.specialist.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Edges;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Feature;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphMethodTest {
    private static final MethodCase RING = MethodCase.of("graph", 400);

    @ParameterizedTest
    @ValueSource(strings = {"variational", "hmc"})
    void aNodeWithoutRowsLearnsFromItsNeighbours(String inference) {
        ResidentModel model = RING.fit(RING.table(), RING.settings().withOption("inference", inference));
        Feature node = model.model().features().get(0);
        PredictiveDistribution predicted = model.predict(new Points(
                Stream.of("6", "19", "39", "45").mapToDouble(node::codeOf).toArray(), 4, 1));

        assertThat(node.levels()).hasSize(50);
        assertThat(predicted.mean(0)).isGreaterThan(3 * predicted.mean(1));
        assertThat(predicted.latentVariance(3)).isGreaterThan(2 * predicted.latentVariance(2));
    }

    @Test
    void aHubIsRefusedBeforeAnyRowIsRead() {
        Edges star = Edges.of(
                IntStream.range(1, 60_000)
                        .mapToObj(node -> new Object[] {"hub", "" + node})
                        .toList(),
                "a star");
        assertThatThrownBy(() -> new Trainer(Settings.of("graph").withEdges(star)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("too wide", "60,000 nodes", "hubs");
    }

    @Test
    void edgesAndNodesNeedEachOther() {
        assertThatThrownBy(() -> RING.fit(RING.table(), Settings.of("auto"))).hasMessageContaining("--edges");
        assertThatThrownBy(() -> TestTable.surface(20, 1)
                        .fit(Settings.of("auto").withEdges(RING.settings().edges())))
                .hasMessageContaining("--node");
    }

    @Test
    void edgesThatMissEveryRowAreRefused() {
        Edges respelled = Edges.of(List.<Object[]>of(new Object[] {"0.0", "1.0"}), "a file");
        assertThatThrownBy(() -> RING.fit(RING.table(), RING.settings().withEdges(respelled)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("'0'", "'0.0'", "same way");
    }

    @Test
    void theEdgesColumnsGoByNameOrElseByOrder() {
        assertThat(Edges.columnsAmong(List.of("id", "Length", "To", "From"), "a file"))
                .containsExactly(3, 2, 1);
        assertThat(Edges.columnsAmong(List.of("a", "b", "metres"), "a file")).containsExactly(0, 1, 2);
        assertThatThrownBy(() -> Edges.columnsAmong(List.of("id", "a", "b", "metres"), "a file"))
                .hasMessageContaining("from and to");
        assertThatThrownBy(() -> Edges.of(List.<Object[]>of(new Object[] {"a", "b", -1.0}), "a file"))
                .hasMessageContaining("[a, b, -1.0]");
    }
}
