package io.copse.kernels.covariance;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The Matérn correlations of smoothness 1/2, 3/2 and 5/2 (Rasmussen and Williams, "Gaussian Processes for Machine
 * Learning", section 4.2). Each is p(s) exp(-s), where s is the distance in lengths times {@link #rate}.
 */
public enum Matern {
    MATERN12(0, 0),
    MATERN32(1, 0),
    MATERN52(1, 1.0 / 3);

    /** From this s on, a correlation is taken as zero, which avoids slow subnormal numbers. */
    private static final double FARTHEST = 100;

    private static final List<Matern> ALL = List.of(values());

    // The coefficients of p, whose constant is 1.
    final double linear;
    final double quadratic;

    Matern(double linear, double quadratic) {
        this.linear = linear;
        this.quadratic = quadratic;
    }

    /** As users write them, from rough to smooth. */
    public static List<String> names() {
        return ALL.stream().map(Matern::toString).toList();
    }

    public static Optional<Matern> named(String name) {
        return ALL.stream().filter(matern -> matern.toString().equals(name)).findFirst();
    }

    public static boolean isOrder(int order) {
        return order >= 1 && order <= ALL.size();
    }

    public static Matern ofOrder(int order) {
        return ALL.get(order - 1);
    }

    /** The smoothness plus 1/2: the number of terms in p, and of states in time. */
    @SuppressWarnings("EnumOrdinal")
    public int order() {
        return ordinal() + 1;
    }

    public double rate() {
        return Math.sqrt(squaredRate());
    }

    /** The coefficients of p, from the constant up. */
    public double[] polynomial() {
        return Arrays.copyOf(new double[] {1, linear, quadratic}, order());
    }

    /** Zero if s is NaN. */
    public double correlation(double s) {
        return s < FARTHEST ? Math.exp(-s) * (1 + s * (linear + s * quadratic)) : 0;
    }

    /** The derivative of the correlation by the logarithm of the length. */
    public double byLogLength(double s) {
        return s < FARTHEST ? s * Math.exp(-s) * (1 - linear + s * (linear - 2 * quadratic + s * quadratic)) : 0;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    int squaredRate() {
        return 2 * order() - 1;
    }
}
