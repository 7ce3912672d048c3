package io.copse.partitioning.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Vectors;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class CrossFittingTest {
    @Test
    void aRowHasNoSayInItsOwnInterval() {
        double[] labels = Vectors.filled(40, 0.5);
        labels[0] = 100;
        HeldOut rows = HeldOut.of(labels, new double[40], Vectors.filled(40, 1));
        Function<HeldOut, Calibration> calibrate = trials -> Calibration.fit(trials, Calibration.NONE.blend(), false);
        double[] variances = CrossFitting.predict(rows, calibrate, 1).variance();
        assertThat(variances[0]).isCloseTo(1, within(1e-9));
        assertThat(variances[1]).isGreaterThan(100);
    }
}
