package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.junit.jupiter.api.Test;

class TreeExpertsTest {
    private static final Params TREES =
            Params.label("y").expert("tree").maxExpertRows(500).expertOption("members", 8);

    /** A ridge that no single feature follows. */
    private static Table ridge(long seed) {
        return Tables.of(2000, seed, (row, random) -> {
            double[] x = random.doubles(3, -1, 1).toArray();
            return Map.of(
                    "a",
                    x[0],
                    "b",
                    x[1],
                    "c",
                    x[2],
                    "y",
                    Math.cos(2 * (x[0] + x[1] - x[2])) + 0.05 * random.nextGaussian());
        });
    }

    @Test
    void rotationsFollowARidgeAndTheCellsAreFusedByThePapersWeights() {
        Table train = ridge(1);
        Table test = ridge(2);
        GaussianProcess model = GaussianProcess.fit(train, TREES);
        double error = Tables.rmse(model, test);

        assertThat(error)
                .isLessThan(
                        0.7 * Tables.rmse(GaussianProcess.fit(train, TREES.expertOption("digits", "features")), test));
        assertThat(Tables.means(GaussianProcess.fit(train, TREES.fusion("gpoe")), test))
                .isNotEqualTo(Tables.means(model, test));
        assertThat(model.summary().leaveOneOutRmse()).isBetween(error, 1.5 * error);
        assertThat(Tables.coverage(model, test)).isBetween(0.94, 0.99);
    }

    /** The cells on the left have seen only zeros, and are sure of them. */
    @Test
    void aCellDoesNotAnswerBeyondItsRows() {
        Table rows =
                Tables.of(2000, 1, (row, random) -> Map.of("x", row, "y", row < 1000 ? 0 : 10 + random.nextGaussian()));
        GaussianProcess model =
                GaussianProcess.fit(rows, TREES.expertOption("cellsAsked", 4).fusion("gpoe"));

        assertThat(model.predict(Map.of("x", 1600)).mean()).isCloseTo(10, withinPercentage(10));
    }
}
