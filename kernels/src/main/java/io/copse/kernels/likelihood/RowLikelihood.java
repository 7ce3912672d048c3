package io.copse.kernels.likelihood;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.util.Locale;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.special.Gamma;

/**
 * A likelihood that takes part in inference, where a {@link LabelForm} only shapes what a Gaussian fit predicts. Counts
 * have a log link, and yes or no a logit link. A row's weight divides its noise, or is the power of its probability.
 *
 * @param parameter the noise's squared scale, or the negative binomial's size; unused otherwise
 */
public record RowLikelihood(Law law, double parameter) implements Serializable {
    private static final double FREEDOM = 4;
    private static final GaussIntegrator HERMITE = new GaussIntegratorFactory().hermite(16);

    /** A rate stays below e to this power, so that a wild step costs much but stays finite. */
    private static final double MOST_LOG_RATE = 40;

    /** Saved models hold these names. */
    public enum Law {
        GAUSSIAN,
        STUDENT_T,
        POISSON,
        NEGATIVE_BINOMIAL,
        BERNOULLI;

        /** Whether the label is the latent value plus noise. */
        public boolean isAdditive() {
            return this == GAUSSIAN || this == STUDENT_T;
        }

        public boolean isCount() {
            return this == POISSON || this == NEGATIVE_BINOMIAL;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /**
     * A row's expected log density under a Gaussian belief.
     *
     * @param slope its derivative by the belief's mean
     * @param precision minus twice its derivative by the variance; never negative
     */
    public record Expectation(double value, double slope, double precision) {}

    /** Where a search for the parameter may start, for standardised labels. */
    public static RowLikelihood of(Law law) {
        return new RowLikelihood(law, law.isAdditive() ? 0.3 : 5);
    }

    public static RowLikelihood read(BinaryReader in) {
        return new RowLikelihood(in.readName(Law.class), in.readDouble());
    }

    public void write(BinaryWriter out) {
        out.writeString(law.name());
        out.writeDouble(parameter);
    }

    public RowLikelihood with(double value) {
        return new RowLikelihood(law, value);
    }

    /** Student's t gives the lower bound of its scale mixture, whose steps cannot make a precision indefinite. */
    public Expectation expect(double label, double weight, double mean, double variance) {
        double error = label - mean;
        double noise = parameter / weight;
        return switch (law) {
            case GAUSSIAN ->
                new Expectation(Normal.logDensity(error, noise) - variance / noise / 2, error / noise, 1 / noise);
            case STUDENT_T -> {
                double spread = FREEDOM * noise + error * error + variance;
                // The constant is that of four degrees of freedom.
                yield new Expectation(
                        Math.log(0.375 / Math.sqrt(noise)) - (FREEDOM + 1) / 2 * Math.log(spread / (FREEDOM * noise)),
                        (FREEDOM + 1) * error / spread,
                        (FREEDOM + 1) / spread);
            }
            case POISSON -> {
                double rate = rate(mean + variance / 2);
                yield new Expectation(
                        weight * (label * mean - rate - Gamma.logGamma(label + 1)),
                        weight * (label - rate),
                        weight * rate);
            }
            case NEGATIVE_BINOMIAL ->
                logistic(
                        label,
                        label + parameter,
                        weight,
                        mean - Math.log(parameter),
                        variance,
                        label == 0
                                ? 0
                                : Gamma.logGamma(label + parameter)
                                        - Gamma.logGamma(parameter)
                                        - Gamma.logGamma(label + 1));
            case BERNOULLI -> logistic(label, 1, weight, mean, variance, 0);
        };
    }

    /** The latent value that a label suggests by itself. */
    public double guess(double label) {
        return law.isAdditive() ? label : law.isCount() ? Math.log(label + 0.5) : 4 * label - 2;
    }

    /** The labels' mean, the doubt about it, and their noise. The noise that is given is ignored. */
    public LatentGaussians moments(LatentGaussians latent) {
        LatentGaussians labels = LatentGaussians.zeros(latent.count());
        for (int row = 0; row < latent.count(); row++) {
            double mean = latent.mean()[row];
            double variance = latent.variance()[row];
            double noise = parameter * (law == Law.STUDENT_T ? FREEDOM / (FREEDOM - 2) : 1);
            if (law.isCount()) {
                mean = rate(mean + variance / 2);
                variance = mean * mean * Math.expm1(Math.min(variance, MOST_LOG_RATE));
                noise = mean + (law == Law.POISSON ? 0 : (variance + mean * mean) / parameter);
            } else if (law == Law.BERNOULLI) {
                Expectation success = logistic(0, 1, 1, mean, variance, 0);
                mean = -success.slope;
                noise = success.precision;
                variance = Math.max(0, mean * (1 - mean) - noise);
            }
            labels.mean()[row] = mean;
            labels.variance()[row] = variance;
            labels.noise()[row] = noise;
        }
        return labels;
    }

    /** What the other rows predict of each row: its belief without its own pull. This is exact for Gaussian noise. */
    public LatentGaussians leaveOut(LatentGaussians fitted, double[] labels, double[] weights) {
        LatentGaussians others = LatentGaussians.zeros(labels.length);
        for (int row = 0; row < labels.length; row++) {
            double variance = fitted.variance()[row];
            Expectation own = expect(labels[row], weights[row], fitted.mean()[row], variance);
            others.variance()[row] = variance / Math.max(1e-3, 1 - own.precision * variance);
            others.mean()[row] = fitted.mean()[row] - others.variance()[row] * own.slope;
        }
        return moments(others);
    }

    /** The family that {@link #moments} are matched to. A Poisson of uncertain rate is close to a negative binomial. */
    public LabelForm form() {
        return switch (law) {
            case GAUSSIAN -> new GaussianLikelihood();
            case STUDENT_T -> new NamedForm(NamedForm.TextbookFamily.STUDENT_T, FREEDOM);
            case POISSON, NEGATIVE_BINOMIAL -> new NamedForm(NamedForm.TextbookFamily.NEGATIVE_BINOMIAL, 0);
            case BERNOULLI -> new NamedForm(NamedForm.TextbookFamily.BERNOULLI, 0);
        };
    }

    private static double rate(double logRate) {
        return Math.exp(Math.min(logRate, MOST_LOG_RATE));
    }

    /** Of {@code constant + successes f - trials log(1 + e^f)}. */
    private static Expectation logistic(
            double successes, double trials, double weight, double mean, double variance, double constant) {
        double softplus = 0;
        double chance = 0;
        double curvature = 0;
        double reach = Math.sqrt(2 * variance);
        for (int node = 0; node < HERMITE.getNumberOfPoints(); node++) {
            double latent = mean + reach * HERMITE.getPoint(node);
            double share = HERMITE.getWeight(node) / Math.sqrt(Math.PI);
            double odds = Math.exp(-Math.abs(latent));
            softplus += share * (Math.max(latent, 0) + Math.log(1 + odds));
            chance += share * (latent > 0 ? 1 : odds) / (1 + odds);
            curvature += share * odds / ((1 + odds) * (1 + odds));
        }
        return new Expectation(
                weight * (constant + successes * mean - trials * softplus),
                weight * (successes - trials * chance),
                weight * trials * curvature);
    }
}
