package io.copse.scorer;

import java.util.Optional;

/**
 * Why one row's prediction is as unsure as it is.
 *
 * @param noiseShare the share of the interval's width that no amount of further rows would remove
 * @param unfamiliarFeature the feature that makes the row unlike the training rows, if one does
 * @since 0.3.0
 */
public record IntervalExplanation(double noiseShare, Optional<String> unfamiliarFeature) {
    /**
     * The rest of the width, which is due to lack of data.
     *
     * @since 0.3.0
     */
    public double dataShare() {
        return 1 - noiseShare;
    }
}
