package io.copse.partitioning.encode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.table.Block;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BackfitTest {
    private static final int COARSE = 12;
    private static final int FINE = 60;

    private final double[] truth = EncodedTables.gaussians(COARSE + FINE, 1);
    private final Block block = EncodedTables.block(600, 2, random -> {
        int coarse = random.nextInt(COARSE);
        int fine = random.nextInt(FINE);
        double weight = random.nextDouble(0.2, 1.8);
        return new double[] {
            coarse,
            fine,
            1 + truth[coarse] + 0.5 * truth[COARSE + fine] + 0.3 * random.nextGaussian() / Math.sqrt(weight),
            weight
        };
    });
    private final Backfit fit =
            Backfit.of(block.rows(), Map.of(), List.of(new Slotting.ByLevel(0, COARSE), new Slotting.ByLevel(1, FINE)));

    @Test
    void effectsSolveTheDenseMixedModelEquations() {
        int size = COARSE + FINE + 1;
        double[][] system = new double[size][size + 1];
        for (int row = 0; row < block.count(); row++) {
            Points points = block.rows().points();
            int[] active = {(int) points.get(row, 0), COARSE + (int) points.get(row, 1), size - 1};
            for (int i : active) {
                system[i][size] += block.rows().weights()[row] * block.rows().labels()[row];
                for (int j : active) {
                    system[i][j] += block.rows().weights()[row];
                }
            }
        }
        for (int i = 0; i < size - 1; i++) {
            system[i][i] += fit.terms().get(i < COARSE ? 0 : 1).priorWeight();
        }
        for (int pivot = 0; pivot < size; pivot++) {
            for (int i = 0; i < size; i++) {
                if (i != pivot) {
                    Vectors.addScaled(system[i], -system[i][pivot] / system[pivot][pivot], system[pivot]);
                }
            }
        }
        for (int i = 0; i < size - 1; i++) {
            double effect =
                    i < COARSE ? fit.terms().get(0).effects[i] : fit.terms().get(1).effects[i - COARSE];
            assertThat(effect).isCloseTo(system[i][size] / system[i][i], within(1e-6));
        }
    }

    @Test
    void learnsTheVariances() {
        double variance = Math.pow(
                0.5
                        * Spread.of(Arrays.copyOfRange(truth, COARSE, COARSE + FINE))
                                .deviation(),
                2);
        assertThat(fit.noiseVariance()).isCloseTo(0.09, withinPercentage(15));
        assertThat(fit.noiseVariance() / fit.terms().get(1).priorWeight()).isCloseTo(variance, withinPercentage(15));
    }

    @Test
    void itsMeanLeavesItsResiduals() {
        assertThat(fit.mean().residuals(block.rows())).containsExactly(fit.residuals(), within(1e-9));
    }
}
