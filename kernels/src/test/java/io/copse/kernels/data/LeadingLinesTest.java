package io.copse.kernels.data;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LeadingLinesTest {
    /** A constant column, and one that rises. */
    private static final Points POINTS = new Points(new double[] {7, 0, 7, 1, 7, 2, 7, 3, 7, 4}, 5, 2);

    @Test
    void aFallingLineLeadsAndABowlOrAConstantDoesNot() {
        assertThat(LeadingLines.anyAmong(Rows.unweighted(POINTS, new double[] {9, 7, 6, 3, 1})))
                .isTrue();
        assertThat(LeadingLines.anyAmong(Rows.unweighted(POINTS, new double[] {4, 1, 0, 1, 4})))
                .isFalse();
        assertThat(LeadingLines.anyAmong(Rows.unweighted(POINTS, new double[5])))
                .isFalse();
    }

    @Test
    void aRowOfLittleWeightCannotHideALine() {
        double[] labels = {0, 1, 50, 3, 4};
        assertThat(LeadingLines.anyAmong(Rows.unweighted(POINTS, labels))).isFalse();
        assertThat(LeadingLines.anyAmong(new Rows(POINTS, labels, new double[] {1, 1, 1e-4, 1, 1})))
                .isTrue();
    }
}
