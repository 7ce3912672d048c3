package io.copse.partitioning.calibration;

import static io.copse.kernels.Defaults.Later.LEAST_GROWTH;
import static io.copse.kernels.Defaults.Later.MOST_GROWTH;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.table.Period;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/**
 * How to predict a number beyond the training period. It is learned from the latest rows, as a model of the earlier ones predicted them.
 *
 * @param growth the share by which a variance grows over one length of the period
 * @param calibration of the blend, as a single family
 */
public record Outlook(Period period, Blend blend, double growth, Calibration calibration) implements Serializable {
    /** Beyond so many lengths of the period, the label's own variance is in doubt as well. */
    private static final double FAR_LEAD = 2;

    /** A search by halves reaches twice as far as its first step. */
    private static final double FIRST_LOG_STEP = 1.5;

    private static final double LAST_LOG_STEP = 0.04;

    /** The leads are those of the trial rows. */
    public static Outlook fit(Period period, Blend blend, HeldOut trials, double[] leads) {

        LatentEstimate merged = blend.merged(trials.estimates());
        double[] scores = Vectors.of(
                leads.length,
                row -> Math.abs(trials.labels()[row] - merged.mean()[row]) / Math.sqrt(merged.totalVariance(row)));
        double growth = DoubleStream.iterate(LEAST_GROWTH, rate -> rate <= MOST_GROWTH, rate -> 2 * rate)
                .boxed()
                .min(Comparator.comparingDouble(rate -> laplaceLoss(scores, leads, rate)))
                .orElseThrow();
        HeldOut grown = new HeldOut(trials.labels(), trials.weights(), List.of(grown(merged, leads, growth)));
        return new Outlook(period, blend, growth, Calibration.fit(grown, Blend.fixed(1), true));
    }

    public static Outlook read(BinaryReader in, int features) {
        return new Outlook(
                Period.read(in, features), Blend.read(in, in.readInt()), in.readDouble(), Calibration.read(in, 1));
    }

    public void write(BinaryWriter out) {
        period.write(out);
        out.writeInt(blend.weights().length);
        blend.write(out);
        out.writeDouble(growth);
        calibration.write(out);
    }

    /** With about the least variances that are wide enough. */
    public Outlook scaledTo(Predicate<Outlook> isWideEnough) {
        double log = 0;
        for (double step = FIRST_LOG_STEP; step > LAST_LOG_STEP; step /= 2) {
            log += isWideEnough.test(times(Math.exp(log))) ? -step : step;
        }
        return times(Math.exp(log));
    }

    public Outlook times(double factor) {
        return new Outlook(period, blend, growth, calibration.times(factor));
    }

    /** The queries are widened for what is novel in them besides their time. */
    public LatentGaussians apply(
            List<LatentEstimate> families, double[] leads, Points queries, Novelty novelty, Coordinates coordinates) {
        LatentGaussians predicted = calibration.apply(List.of(grown(blend.merged(families), leads, growth)));
        Arrays.setAll(
                predicted.variance(),
                row -> predicted.variance()[row] - Math.expm1(-Math.pow(leads[row] / FAR_LEAD, 2)));
        novelty.without(period.clocks()).widen(predicted, queries, coordinates);
        return predicted;
    }

    /** What a lead adds is doubt about the function, and no noise. */
    private static LatentEstimate grown(LatentEstimate merged, double[] leads, double growth) {
        Arrays.setAll(
                merged.variance(),
                row -> merged.variance()[row] + growth * Math.min(FAR_LEAD, leads[row]) * merged.totalVariance(row));
        return merged;
    }

    /** At the likeliest common scale. Laplace's distribution keeps a few large errors from deciding. */
    private static double laplaceLoss(double[] scores, double[] leads, double growth) {
        double[] deviations = Vectors.of(leads.length, row -> Math.sqrt(1 + growth * leads[row]));
        return Arrays.stream(deviations).map(Math::log).sum()
                + leads.length
                        * Math.log(Arrays.stream(Vectors.of(leads.length, row -> scores[row] / deviations[row]))
                                .sum());
    }
}
