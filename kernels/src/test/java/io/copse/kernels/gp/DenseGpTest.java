package io.copse.kernels.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Form;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.Loops;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DenseGpTest {
    private static final Rows ROWS = TextbookGp.randomRows(300, 2, 1);
    private static final Points QUERIES = TextbookGp.randomRows(300, 2, 2).points();

    private static Kernel kernel(Form form, double length, double noise) {
        return Kernel.of(
                Factor.of(form, new int[] {0, 1}, new double[] {Math.log(length), Math.log(length)}), 1, noise);
    }

    @Property(tries = 200, seed = "1")
    void theVectorisedExponentialIsAccurate(@ForAll @DoubleRange(min = 0, max = Loops.LARGEST_EXPONENT) double x) {
        double[] result = new double[1];
        Loops.expOfNegative(new double[] {x}, result, 1);
        assertThat(result[0]).isPositive().isCloseTo(Math.exp(-x), within(2e-14));
    }

    @Property(tries = 10, seed = "1")
    void anAnswerDoesNotDependOnItsBatch(@ForAll @IntRange(max = 299) int query) {
        DenseGp gp = DenseGp.of(kernel(Form.MATERN52, 0.3, 1e-4), ROWS);
        Posterior batch = gp.predict(QUERIES);
        Posterior alone = gp.predict(QUERIES.select(new int[] {query}));
        assertThat(alone.mean()[0]).isCloseTo(batch.mean()[query], within(1e-11));
        assertThat(alone.variance()[0]).isCloseTo(batch.variance()[query], within(1e-13));
    }

    @Test
    void aSingularMatrixIsMendedAndReported() {
        Kernel singular = kernel(Form.RBF, 5, 1e-30);
        DenseExpert expert = new DenseExpert(ROWS, false, rows -> DenseGp.of(singular, rows));
        assertThat(expert.warnings()).singleElement().asString().contains("jitter of 1e-10");
        assertThat(Arrays.stream(expert.predict(QUERIES).mean())).allMatch(Double::isFinite);
    }

    @Test
    void theSearchFindsWhichAxisMattersAndATightPriorHoldsItBack() {
        double[] labels = new double[ROWS.count()];
        Arrays.setAll(labels, row -> Math.sin(8 * ROWS.points().get(row, 0)) + 0.1 * (ROWS.labels()[row] - 0.5));
        List<Rows> blocks = List.of(Rows.unweighted(ROWS.points(), labels));
        Kernel start = kernel(Form.MATERN52, 1, 0.05);

        Kernel free = new BlockLikelihood(blocks, 1e-6, Double.POSITIVE_INFINITY, 1).maximise(start, start, 40);
        Kernel held = new BlockLikelihood(blocks, 1e-6, 0.001, 1).maximise(start, start, 40);

        assertThat(free.speeds(2)[0]).isGreaterThan(10 * free.speeds(2)[1]);
        assertThat(free.noiseVariance()).isCloseTo(0.0075, within(0.002));
        assertThat(held.parameters()).containsExactly(start.parameters(), within(0.01));
    }

    @Test
    void aShortKernelIsGoodAtSingleRowsAndUselessAcrossAGap() {
        double[] places = Vectors.of(60, row -> row / 60.0);
        Rows line = Rows.unweighted(new Points(places, 60, 1), Vectors.of(60, row -> 1 + places[row] / 10));
        BlockLikelihood blocks = new BlockLikelihood(List.of(line), 0, 1, 1);
        Kernel brief = Kernel.of(Factor.of(Form.MATERN32, new int[] {0}, new double[] {Math.log(0.05)}), 1, 1e-6);
        Kernel broad = Kernel.of(Factor.of(Form.MATERN12, new int[] {0}, new double[] {Math.log(20)}), 1, 1e-6);
        assertThat(blocks.leaveOneOutError(brief)).isLessThan(0.01);
        assertThat(blocks.gapError(brief)).isGreaterThan(0.3);
        assertThat(blocks.gapError(broad)).isLessThan(0.001);
    }
}
