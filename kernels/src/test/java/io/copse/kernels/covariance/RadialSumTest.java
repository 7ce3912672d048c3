package io.copse.kernels.covariance;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.TextbookGp;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RadialSumTest {
    @ParameterizedTest
    @EnumSource(names = {"MATERN12", "MATERN32", "MATERN52", "RBF"})
    void theVectorApiGivesThePlainLoopsBits(Form form) {
        for (int axes = 1; axes < 12; axes++) {
            Rows rows = TextbookGp.randomRows(7 * axes, axes, axes);
            Points queries = TextbookGp.randomRows(5, axes, 0).points();
            RadialSum sum = new RadialSum(
                    new RadialKernel(form, 1, Vectors.of(axes, axis -> 0.5 + axis), new double[axes]),
                    rows.points(),
                    rows.labels());
            RadialSum.Scan plain = sum.new Scan(new PlainRadialLoop());
            RadialSum.Scan vectorised = sum.new Scan(RadialLoop.vectorised().orElseThrow());
            for (int query = 0; query < queries.count(); query++) {
                assertThat(vectorised.sumAt(queries, query)).isEqualTo(plain.sumAt(queries, query));
                assertThat(vectorised.squaredDistances).containsExactly(plain.squaredDistances);
                assertThat(vectorised.correlations).containsExactly(plain.correlations);
            }
        }
    }
}
