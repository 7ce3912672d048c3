package io.copse.partitioning.specialist.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Edges;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.FeatureTerms;
import io.copse.partitioning.table.Feature;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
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

    /** The larger table does not fit in the search's sample. */
    @ParameterizedTest
    @ValueSource(ints = {600, 16_000})
    void dispersedCountsFollowAFeature(int rows) {
        SplittableRandom random = new SplittableRandom(2);
        DoubleBinaryOperator rate = (node, wet) -> 20 * Math.exp(Math.sin(node / 4) / 2 + 0.8 * wet);
        TestTable table = MethodCase.numbered(rows, row -> {
            double wet = random.nextDouble(-1, 1);
            return new double[] {row % 40, wet, Math.rint(rate.applyAsDouble(row % 40, wet) * random.nextExponential())
            };
        });
        ResidentModel model = table.fit(
                MethodCase.columns(MethodCase.category("node", Feature.Role.NODE), Feature.number("wet")),
                RING.settings().withCells(600, 0),
                10_000,
                2);
        double node = model.model().features().get(0).codeOf("6");
        PredictiveDistribution predicted = model.predict(
                new Points(new double[] {node, -0.5, node, 0.5, node, 1e6, node, Double.NaN, node, 0}, 5, 2));

        assertThat(model.model().summary().choices()).containsEntry("likelihood", "negative-binomial");
        assertThat(predicted.mean(1)).isCloseTo(rate.applyAsDouble(6, 0.5), withinPercentage(rows > 1000 ? 12 : 25));
        assertThat(Math.log(predicted.mean(1) / predicted.mean(0))).isCloseTo(0.8, within(0.2));
        assertThat(Math.sqrt(predicted.variance(1))).isCloseTo(predicted.mean(1), withinPercentage(15));
        assertThat(predicted.mean(2)).isLessThan(2 * predicted.mean(1));
        assertThat(predicted.latentVariance(3)).isGreaterThan(2 * predicted.latentVariance(4));
    }

    @Test
    void anAmountIsReadPerExposure() {
        Points districts = new Points(Vectors.of(80, at -> at % 2 == 0 ? 1 + at : at * (2 + Math.sin(at))), 40, 2);
        List<Feature> features =
                List.of(Feature.of("people", Feature.Type.NUMBER, Feature.Role.EXPOSURE), Feature.number("before"));
        FeatureTerms terms = FeatureTerms.of(features, new int[] {1}, districts, true, 0);
        Points asked = new Points(new double[] {10, 25, 1000, 2500}, 2, 2);

        assertThat(terms.describe(features, new double[1])).startsWith("log before per people");
        assertThat(terms.values(asked, 0)).containsExactly(terms.values(asked, 1), within(1e-12));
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
