package io.copse.cotraining;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.specialist.cotrained.Advice;
import io.copse.kernels.specialist.cotrained.AdvisedGp;
import io.copse.kernels.specialist.cotrained.Adviser;
import io.copse.partitioning.specialist.cotrained.ViewEncoding;
import io.copse.partitioning.table.LabelScale;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that a party's folder holds. It is secret.
 *
 * @param privacy null for none
 * @param path the one draw of noise over the pool, of which answers hold {@code scale} times
 * @param spentEpsilon with {@code spentDelta}, over all starts that have answered
 * @param answered whether this start has
 * @param asked places in the pool
 */
record PartyState(
        PartyRows rows,
        @Nullable Privacy privacy,
        double[] path,
        double scale,
        double spentEpsilon,
        double spentDelta,
        boolean answered,
        int[] asked) {
    /** The public range of the labels spans so many units of the plain kernel. */
    private static final double RANGE = 4;

    /** In units of the label's spread. It allows for another processor's rounding. */
    private static final double SAME_ANSWER = 1e-7;

    static PartyState start(PartyRows rows, @Nullable Privacy privacy, double spentEpsilon, double spentDelta) {
        PartyState plain = new PartyState(
                rows, privacy, new double[rows.ids().size()], 0, spentEpsilon, spentDelta, false, new int[0]);
        if (privacy == null) {
            return plain;
        }
        Adviser adviser = plain.adviser();
        return new PartyState(
                rows,
                privacy,
                adviser.drawPath(plain.pool(), new SecureRandom()),
                RANGE * adviser.sensitivity() * Adviser.noisePerSensitivity(privacy.epsilon(), privacy.delta()),
                spentEpsilon,
                spentDelta,
                false,
                plain.asked);
    }

    PartyState asking(int count) {
        return new PartyState(
                rows,
                privacy,
                path,
                scale,
                spentEpsilon,
                spentDelta,
                answered,
                adviser().choose(pool(), asked, count));
    }

    /** Every answer is a value of one function, so only the first costs anything. */
    PartyState answering() {
        return answered || privacy == null
                ? this
                : new PartyState(
                        rows,
                        privacy,
                        path,
                        scale,
                        spentEpsilon + privacy.epsilon(),
                        spentDelta + privacy.delta(),
                        true,
                        asked);
    }

    /** In the label's units. */
    Advice advise(int[] places) {
        Advice advice = adviser().advise(pool().select(places), Indices.select(path, places), scale);
        // Smooth noise leaves the mean's shape exposed, and an unfitted kernel does not deserve that much trust.
        IntStream.range(0, places.length).forEach(at -> advice.covariance().add(at, at, scale * scale));
        LabelScale units = units();
        return advice.standardised(advice.points(), -units.center() / units.spread(), 1 / units.spread());
    }

    /** In the label's units. With privacy the kernel is fixed, so this says nothing of the labels. */
    double[] prior(int[] places) {
        return adviser()
                .prior(pool().select(places))
                .scale(Math.pow(units().spread(), 2))
                .values();
    }

    /** A row always gets the same answer, so a party knows its own again, and a file need not name who wrote it. */
    boolean gave(int[] places, double[] values) {
        double[] own = advise(places).values();
        double tolerance = SAME_ANSWER * units().spread();
        return IntStream.range(0, own.length).allMatch(at -> Math.abs(own[at] - values[at]) <= tolerance);
    }

    double noiseDeviation() {
        return scale * units().spread();
    }

    private LabelScale units() {
        if (privacy != null) {
            return new LabelScale(
                    (privacy.least() + privacy.greatest()) / 2, (privacy.greatest() - privacy.least()) / RANGE);
        }
        Spread spread = Spread.of(rows.labels());
        return new LabelScale(spread.mean(), spread.deviation() > 0 ? spread.deviation() : 1);
    }

    /** With privacy, labels reach nothing but the mean: a fitted kernel would leak them through variances and requests. */
    private Adviser adviser() {
        double limit = privacy == null ? Double.POSITIVE_INFINITY : RANGE / 2;
        Rows own = Rows.unweighted(
                encoding().coordinates(rows.own()),
                Arrays.stream(rows.labels())
                        .map(units()::standardise)
                        .map(label -> Math.max(-limit, Math.min(limit, label)))
                        .toArray());
        return new Adviser(privacy == null ? AdvisedGp.learn(own) : AdvisedGp.plainKernel(own.dimensions()), own);
    }

    private Points pool() {
        return encoding().coordinates(rows.pool());
    }

    private ViewEncoding encoding() {
        return ViewEncoding.of(rows.features(), rows.own());
    }
}
