package io.copse.kernels.likelihood;

import java.io.Serializable;

/** Turns Gaussian beliefs, in the label's units, into distributions of the label. */
public interface LabelForm extends Serializable {
    PredictiveDistribution predict(LatentGaussians latent);
}
