package io.copse.partitioning.fusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Posterior;
import io.copse.kernels.gp.LatentEstimate;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FusionTest {
    /** With a prior variance of 2, their information is ln 2 and ln 4. */
    private static final List<LatentEstimate> PAIR = List.of(estimate(1, 0.5, 0.1, 0.5), estimate(3, 0.125, 0.4, 0.51));

    private static LatentEstimate estimate(double mean, double variance, double noise, double loss) {
        return LatentEstimate.of(
                new Posterior(new double[] {mean}, new double[] {variance}, new double[] {2}), noise, loss);
    }

    private static void assertBelief(LatentEstimate fused, double mean, double variance) {
        assertThat(fused.mean()[0]).isCloseTo(mean, within(1e-12));
        assertThat(fused.variance()[0]).isCloseTo(variance, within(1e-12));
    }

    @Test
    void membersAreWeightedByTheirInformation() {
        LatentEstimate fused = Fusion.CPOE.ofMembers(PAIR, 0);
        double precision = 2.0 / 3 + 8 * 2.0 / 3;
        assertBelief(fused, (2.0 / 3 + 3 * 8 * 2.0 / 3) / precision, 1 / precision);
        assertThat(fused.noise()[0]).isCloseTo(0.3, within(1e-12));
        assertThat(Fusion.GPOE.ofCells(PAIR, 3, 1000))
                .usingRecursiveComparison()
                .isEqualTo(fused);
    }

    @Test
    void cellsAreWeightedWithThePapersExponent() {
        double first = 1 / (1 + Math.pow(2, 2 * Math.log(10)));
        double precision = 2 * first + 8 * (1 - first);
        assertBelief(Fusion.CPOE.ofCells(PAIR, 2, 10), (2 * first + 24 * (1 - first)) / precision, 1 / precision);
    }

    @Test
    void theBaselinesFollowTheirFormulas() {
        assertBelief(Fusion.MINVAR.ofMembers(PAIR, 0), 3, 0.125);

        double precision = 2 * Math.log(2) + 8 * Math.log(4) + (1 - Math.log(8)) / 2;
        assertBelief(Fusion.RBCM.ofMembers(PAIR, 0), (2 * Math.log(2) + 24 * Math.log(4)) / precision, 1 / precision);

        double first = 1 / (1 + Math.exp(-1));
        double mean = first + 3 * (1 - first);
        assertBelief(Fusion.MIXTURE.ofMembers(PAIR, 0), mean, first * 1.5 + (1 - first) * 9.125 - mean * mean);
    }

    @Test
    void aLikelierMemberCountsForMore() {
        double first = 1 / (1 + 2 * Math.exp(-0.5));
        double precision = 2 * first + 8 * (1 - first);
        assertBelief(Fusion.CPOE.ofMembers(PAIR, 50), (2 * first + 24 * (1 - first)) / precision, 1 / precision);
    }

    @ParameterizedTest
    @EnumSource
    void anExpertThatAbstainsChangesNothing(Fusion fusion) {
        LatentEstimate silent = estimate(99, 1e-9, 5, 0);
        silent.abstain(0);
        assertThat(fusion.ofCells(List.of(silent, PAIR.get(0), PAIR.get(1)), 2, 10))
                .usingRecursiveComparison()
                .isEqualTo(fusion.ofCells(PAIR, 2, 10));
        LatentEstimate twice = fusion.ofMembers(List.of(PAIR.get(0), PAIR.get(0)), 6);
        assertBelief(fusion.ofMembers(List.of(silent, PAIR.get(0)), 6), twice.mean()[0], twice.variance()[0]);
    }

    @Test
    void expertsThatKnowNothingCountEqually() {
        assertBelief(Fusion.CPOE.ofCells(List.of(estimate(1, 2, 0, 0), estimate(3, 2, 0, 0)), 2, 1000), 2, 2);
    }

    @Property(tries = 50, seed = "1")
    void copiesOfAnExpertAddNoConfidence(
            @ForAll @DoubleRange(min = 0.01, max = 2) double variance,
            @ForAll @IntRange(min = 2, max = 20) int copies) {
        List<LatentEstimate> same = java.util.Collections.nCopies(copies, estimate(1, variance, 0, 0));
        assertBelief(Fusion.CPOE.ofCells(same, 3, 1_000_000_000L), 1, variance);
    }
}
