package io.copse.kernels.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Against a dense ridge regression with an unpenalised column for each block. */
class BlockRegressionTest {
    private static final int ROWS = 48;
    private static final int BLOCK_ROWS = 6;
    private static final int WIDTH = 5;

    @Property(tries = 20, seed = "1")
    void equalsTheDenseRegressionInEveryFold(@ForAll @IntRange(max = 9999) int seed) {
        Random random = new Random(seed);
        double[][] columns = new double[ROWS][WIDTH];
        SparseRows.Builder design = new SparseRows.Builder();
        for (double[] row : columns) {
            Arrays.setAll(row, column -> random.nextInt(3) == 0 ? 0 : random.nextGaussian());
            IntStream.range(0, WIDTH).forEach(column -> design.add(column, row[column]));
            design.endRow();
        }
        double[] targets = random.doubles(ROWS, 0, 5).toArray();
        double[] weights = random.doubles(ROWS, 0.2, 3).toArray();
        int[] folds = IntStream.range(0, ROWS)
                .map(row -> row / BLOCK_ROWS % BlockRegression.FOLDS)
                .toArray();
        Blocks blocks = new Blocks(
                IntStream.rangeClosed(0, ROWS / BLOCK_ROWS)
                        .map(block -> block * BLOCK_ROWS)
                        .toArray(),
                folds);
        double[][] earlier = BlockRegression.zeros(WIDTH);
        Arrays.setAll(earlier, fit -> random.doubles(WIDTH).toArray());
        double[] penalties = {0.1, 5, Double.POSITIVE_INFINITY, 1, 0.01};

        BlockRegression regression = new BlockRegression(WIDTH, new int[] {0, 2, 3, 4})
                .add(new DrivenRows.Working(design.build(), blocks, targets, weights, targets), earlier);

        double heldOutLoss = 0;
        for (int fit = 0; fit <= BlockRegression.FOLDS; fit++) {
            int left = fit;
            double[] rest = Vectors.of(ROWS, row -> targets[row] - Vectors.dot(columns[row], earlier[left]));
            double[] expected =
                    dense(columns, rest, Vectors.of(ROWS, row -> folds[row] == left ? 0 : weights[row]), new double[] {
                        0.1, 1e14, 1e14, 1, 0.01
                    });
            assertThat(regression.solve(penalties)[fit]).containsExactly(expected, within(1e-6));
            double[] errors =
                    blocks.centred(Vectors.of(ROWS, row -> rest[row] - Vectors.dot(columns[row], expected)), weights);
            heldOutLoss += IntStream.range(0, ROWS)
                    .filter(row -> folds[row] == left)
                    .mapToDouble(row -> weights[row] * errors[row] * errors[row])
                    .sum();
        }
        assertThat(regression.heldOutLoss(penalties)).isCloseTo(heldOutLoss, within(1e-4));
    }

    private static double[] dense(double[][] columns, double[] targets, double[] weights, double[] penalties) {
        RealMatrix design = new Array2DRowRealMatrix(ROWS, WIDTH + ROWS / BLOCK_ROWS);
        design.setSubMatrix(columns, 0, 0);
        IntStream.range(0, ROWS).forEach(row -> design.setEntry(row, WIDTH + row / BLOCK_ROWS, 1));
        RealMatrix weighted = design.transpose().multiply(MatrixUtils.createRealDiagonalMatrix(weights));
        RealMatrix ridge = MatrixUtils.createRealDiagonalMatrix(
                Vectors.of(design.getColumnDimension(), at -> at < WIDTH ? penalties[at] : 1e-10));
        return Arrays.copyOf(
                new LUDecomposition(weighted.multiply(design).add(ridge), 0)
                        .getSolver()
                        .solve(weighted.operate(new ArrayRealVector(targets)))
                        .toArray(),
                WIDTH);
    }
}
