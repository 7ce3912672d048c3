package io.copse.kernels.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Vectors;
import java.util.SplittableRandom;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;

class LeadingComponentsTest {
    @Test
    void theyAreTheLeadingEigenvectorsOfTheDenseCovariance() {
        SparseRows rows = DualAscentTest.randomRows(300, 10, new SplittableRandom(1));
        EigenDecomposition dense =
                new EigenDecomposition(new Covariance(DualAscentTest.dense(rows, 10)).getCovarianceMatrix());
        double[][] found = LeadingComponents.of(rows, 10, 3, 200, 2);
        for (int at = 0; at < 3; at++) {
            assertThat(Math.abs(Vectors.dot(found[at], dense.getEigenvector(at).toArray())))
                    .isCloseTo(1, within(1e-8));
        }
    }

    @Test
    void rowsGiveNoMoreDirectionsThanTheyVaryIn() {
        SparseRows rows = DualAscentTest.randomRows(3, 10, new SplittableRandom(1));
        assertThat(LeadingComponents.of(rows, 10, 8, 4, 1)).hasNumberOfRows(2);
        assertThat(LeadingComponents.of(rows.select(new int[7]), 10, 8, 4, 1)).isEmpty();
    }
}
