package io.copse.partitioning.specialist.hierarchical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.model.JointSamples;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;

class HierarchicalMethodTest {
    private static final Settings SETTINGS = Settings.of("hierarchical").withKernel("rbf");

    /** Leaves of 16 rows make subtrees of 1,024, so these rows take four. */
    private static final Settings SMALL = SETTINGS.withCells(16, 0).withOption("landmarks", "16");

    private static final TestTable TRAIN = TestTable.surface(3500, 1);
    private static final ResidentModel SPLIT = TRAIN.fit(SMALL);

    private static double[] noted(ResidentModel model, String topic) {
        Map<String, String> choices = model.model().summary().choices();
        return Arrays.stream(Objects.requireNonNull(choices.get(topic)).split(", "))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    @Test
    void severalSubtreesLearnOneSurface() {
        assertThat(SPLIT.savedShards()).hasSize(4);
        assertThat(TestTable.surface(500, 2).score(SPLIT).rmse()).isLessThan(0.11);
        assertThat(noted(SPLIT, "noise variance")[0]).isCloseTo(0.01, within(0.001));
    }

    @Test
    void partitionsAndThreadsChangeNoByte() {
        List<double[]> reversed = new ArrayList<>(TRAIN.rows());
        Collections.reverse(reversed);
        ResidentModel other = new TestTable(reversed).fit(SMALL, 97, 3);
        assertThat(other.savedShards()).containsExactlyElementsOf(SPLIT.savedShards());
        assertThat(other.model().summary().choices())
                .isEqualTo(SPLIT.model().summary().choices());
    }

    @Test
    void aFieldIsCoherentAcrossSubtrees() {
        Points line = Points.zeros(2500, 2);
        for (int query = 0; query < line.count(); query++) {
            line.set(query, 0, (double) query / line.count());
            line.set(query, 1, 0.4);
        }
        int[] shards = SPLIT.model().head().route(line);
        int border = 1;
        while (shards[border] == shards[0]) {
            border++;
        }
        RealMatrix fields = MatrixUtils.createRealMatrix(JointSamples.draw(SPLIT.model(), line, SPLIT::shard, 400, 1));
        assertThat(new PearsonsCorrelation().correlation(fields.getColumn(border - 1), fields.getColumn(border)))
                .isGreaterThan(0.5);
        PredictiveDistribution predictions = SPLIT.predict(line);
        RealVector errors =
                fields.getColumnVector(border).mapSubtract(predictions.mean()[border]);
        assertThat(errors.dotProduct(errors) / 400 / predictions.latentVariance()[border])
                .isBetween(0.8, 1.2);
    }

    @Test
    void refusesAFieldTooLargeToDraw() {
        assertThatThrownBy(() -> JointSamples.draw(SPLIT.model(), Points.zeros(2001, 2), SPLIT::shard, 1, 1))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("one leaf");
        assertThatThrownBy(() -> JointSamples.draw(SPLIT.model(), Points.zeros(10_000, 2), SPLIT::shard, 2001, 1))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("1 to 2000");
    }

    @Test
    void theSummaryHoldsTheLikelihoodOfItsKernelInTheUsersUnits() {
        TestTable table = TestTable.generate(80, 1, random -> {
            double x = 10 * random.nextInt(12);
            double z = random.nextInt(6);
            return new double[] {x, 5 * z, 100 + 30 * Math.sin(x / 20 + z / 4) + 4 * random.nextGaussian()};
        });
        ResidentModel model = table.fit(SETTINGS.withOption("lengths", "shared"));
        double[] lengths = noted(model, "length scales");
        assertThat(lengths[0]).isEqualTo(lengths[1]);

        double variance = noted(model, "signal variance")[0];
        RealMatrix covariance =
                MatrixUtils.createRealIdentityMatrix(80).scalarMultiply(noted(model, "noise variance")[0]);
        RealVector labels = new ArrayRealVector(80);
        for (int i = 0; i < 80; i++) {
            double[] row = table.rows().get(i);
            labels.setEntry(i, row[2] - model.model().labelScale().center());
            for (int j = 0; j < 80; j++) {
                double distance = Math.hypot(
                        row[0] - table.rows().get(j)[0], row[1] - table.rows().get(j)[1]);
                covariance.addToEntry(i, j, variance * Math.exp(-Math.pow(distance / lengths[0], 2) / 2));
            }
        }
        CholeskyDecomposition factor = new CholeskyDecomposition(covariance);
        double misfit = labels.dotProduct(factor.getSolver().solve(labels));
        assertThat(noted(model, "log likelihood")[0])
                .isCloseTo(
                        -(misfit + Math.log(factor.getDeterminant()) + 80 * Math.log(2 * Math.PI)) / 2, within(1e-2));
    }

    @Test
    void refusesLeavesTooLargeToFactorise() {
        assertThatThrownBy(() -> TRAIN.fit(SETTINGS.withCells(100_000, 0)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("set expert to tree");
    }

    @Test
    void classesAreToldApartAcrossSubtrees() {
        Settings split = Settings.of("hierarchical")
                .withCells(4, 0)
                .withOption("landmarks", "8")
                .withOption("evaluations", "2")
                .withKernel("matern32");
        TestTable three = TestTable.classes(600, 1);
        ResidentModel model = three.fit(three.classColumns(), split, 600, 1);

        assertThat(model.savedShards()).hasSizeGreaterThan(1);
        // Guessing loses 1.1.
        assertThat(TestTable.classes(300, 2).score(model).nll()).isLessThan(0.4);
    }
}
