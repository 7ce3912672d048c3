package io.copse.kernels.drivers;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A ridge penalty for each {@link Family} of columns, which is the precision of their prior. An infinite one leaves the family out.
 *
 * @param byFamily by the families' order
 */
@SuppressWarnings("EnumOrdinal") // The saved format fixes that order.
record Penalties(double[] byFamily) implements Serializable {
    static final Penalties NO_COLUMNS = new Penalties(Vectors.filled(Family.values().length, Double.POSITIVE_INFINITY));
    private static final double STEP = 5;
    private static final int MOST_STEPS = 8;
    /** Shares of the held-out loss: what a step must gain, and what a family must. */
    private static final double STEP_GAIN = 1e-4;

    private static final double FAMILY_GAIN = 2e-3;
    /** The memory has many columns and many tries, so it must also beat the luck of so many rows. */
    private static final double LUCKY_ROWS = 12;

    /** Each a share of what the regressions say of one of the family's columns on average. */
    static Penalties of(
            List<BlockRegression> regressions, List<DriverTerms.Column> columns, ToDoubleFunction<Family> share) {
        return new Penalties(Arrays.stream(Family.values())
                .mapToDouble(family -> share.applyAsDouble(family)
                        * regressions.stream()
                                .flatMapToDouble(regression -> IntStream.range(0, columns.size())
                                        .filter(at -> columns.get(at).family() == family)
                                        .mapToDouble(regression::information))
                                .filter(information -> information > 0)
                                .average()
                                .orElse(Double.POSITIVE_INFINITY))
                .toArray());
    }

    static Penalties read(BinaryReader in) {
        return new Penalties(in.readDoubles(NO_COLUMNS.byFamily.length));
    }

    void write(BinaryWriter out) {
        out.writeDoubles(byFamily);
    }

    boolean uses(Family family) {
        return Double.isFinite(byFamily[family.ordinal()]);
    }

    Penalties without(Predicate<Family> left) {
        return new Penalties(Arrays.stream(Family.values())
                .mapToDouble(family -> left.test(family) ? Double.POSITIVE_INFINITY : byFamily[family.ordinal()])
                .toArray());
    }

    double[] byColumn(List<DriverTerms.Column> columns) {
        return columns.stream()
                .mapToDouble(column -> byFamily[column.family().ordinal()])
                .toArray();
    }

    int[] usedOf(List<DriverTerms.Column> columns) {
        return IntStream.range(0, columns.size())
                .filter(at -> uses(columns.get(at).family()))
                .toArray();
    }

    double heldOutLoss(List<BlockRegression> regressions, List<DriverTerms.Column> columns) {
        double[] penalties = byColumn(columns);
        return regressions.stream()
                .mapToDouble(regression -> regression.heldOutLoss(penalties))
                .sum();
    }

    /** By the held-out loss, one family after another from the most elaborate. One that earns next to nothing is left out.
     *
     * @param proven families that stay as they are
     */
    Penalties tuned(List<BlockRegression> regressions, List<DriverTerms.Column> columns, Predicate<Family> proven) {
        double luck = LUCKY_ROWS
                / regressions.stream().mapToInt(BlockRegression::rows).sum();
        Penalties best = this;
        double least = heldOutLoss(regressions, columns);
        for (int at = byFamily.length - 1; at >= 0; at--) {
            Family family = Family.values()[at];
            if (!uses(family) || proven.test(family)) {
                continue;
            }
            double before = least;
            for (double factor : new double[] {STEP, 1 / STEP}) {
                for (int step = 0; step < MOST_STEPS && (step > 0 || least == before); step++) {
                    Penalties trial = best.scaled(at, factor);
                    double loss = trial.heldOutLoss(regressions, columns);
                    if (!(loss < (1 - STEP_GAIN) * least)) {
                        break;
                    }
                    best = trial;
                    least = loss;
                }
            }
            Penalties plainer = best.scaled(at, Double.POSITIVE_INFINITY);
            double loss = plainer.heldOutLoss(regressions, columns);
            if (loss <= (1 + Math.max(FAMILY_GAIN, family.role == Family.Role.MEMORY ? luck : 0)) * least) {
                best = plainer;
                least = loss;
            }
        }
        return best;
    }

    private Penalties scaled(int family, double factor) {
        return new Penalties(Vectors.of(byFamily.length, at -> at == family ? factor * byFamily[at] : byFamily[at]));
    }
}
