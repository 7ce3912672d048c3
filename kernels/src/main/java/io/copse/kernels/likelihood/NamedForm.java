package io.copse.kernels.likelihood;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * A textbook family with the GP's mean and, as far as the family allows, its variance.
 *
 * @param freedom of Student's t
 */
public record NamedForm(TextbookFamily family, double freedom) implements LabelForm {
    private static final double[] FREEDOMS = {2.5, 3, 4, 6, 10, 30};

    /** The families, as users name them. */
    public enum TextbookFamily {
        STUDENT_T,
        LOG_NORMAL,
        GAMMA,
        POISSON,
        NEGATIVE_BINOMIAL,
        BERNOULLI,
        TWEEDIE;

        public boolean countsEvents() {
            return this == POISSON || this == NEGATIVE_BINOMIAL || this == BERNOULLI;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** The likeliest for held-out rows. */
    public static NamedForm learn(TextbookFamily family, LatentGaussians heldOut, double[] labels) {
        if (family != TextbookFamily.STUDENT_T) {
            return new NamedForm(family, 0);
        }
        double[] losses = Vectors.of(FREEDOMS.length, at -> {
            PredictiveDistribution predicted = new NamedForm(family, FREEDOMS[at]).predict(heldOut);
            return -IntStream.range(0, labels.length)
                    .mapToDouble(row -> predicted.logDensity(row, labels[row]))
                    .sum();
        });
        return new NamedForm(family, FREEDOMS[Indices.ascending(losses)[0]]);
    }

    public static NamedForm read(BinaryReader in) {
        return new NamedForm(in.readName(TextbookFamily.class), in.readDouble());
    }

    public void write(BinaryWriter out) {
        out.writeString(family.name());
        out.writeDouble(freedom);
    }

    @Override
    public PredictiveDistribution predict(LatentGaussians latent) {
        return new NamedDistribution(this, latent);
    }
}
