package io.copse.partitioning.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LabelForm;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.settings.Bounds;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LabelFormsTest {
    @Test
    void aPriceThatIsBelievedNegativeDoesNotGetTheIntervalFromZeroToZero() {
        Random random = new Random(1);
        double[] means = random.doubles(500, 600, 5000).toArray();
        double[] prices = Vectors.of(500, row -> Math.rint(means[row] + 100 * random.nextGaussian()));
        LabelForm form = new LabelForms(LabelForms.AUTO, Bounds.NONE, "price", prices)
                .learningIfAuto()
                .learn(new LatentGaussians(means, new double[500], Vectors.filled(500, 1e4)), prices);

        PredictiveDistribution cheap =
                form.predict(new LatentGaussians(new double[] {-100}, new double[] {6e5}, new double[] {1e4}));

        assertThat(cheap.mean(0)).isBetween(100.0, 400.0);
        assertThat(cheap.upper(0, 0.95)).isGreaterThan(500);
    }
}
