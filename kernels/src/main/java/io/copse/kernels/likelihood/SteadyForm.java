package io.copse.kernels.likelihood;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A form whose mean depends on the belief's mean alone, and never falls as that rises. Others keep a mean off a bound by a share of
 * its deviation, which would undo a monotone effect. Here the mean keeps a fixed distance, and the deviation gives way.
 *
 * @param support of the inner form
 * @param floor the least mean, as {@code ceiling} is the greatest
 * @param share of the deviation that the inner form keeps between a mean and a bound
 */
public record SteadyForm(LabelForm inner, Support support, double floor, double ceiling, double share)
        implements LabelForm {
    /** So that rounding never lets the inner form move a mean. */
    private static final double SPARE = 1.01;

    /** That family keeps any mean above zero, however wide it is. */
    private static final double TWEEDIE_SHARE = 1e-6;

    /** Beliefs that were all above zero, as rates are, are left alone down to this share of the least. */
    private static final double BELOW_LEAST = 1e-3;

    /** A form without bounds is steady as it is. The distance is that of the surest held-out row. */
    public static LabelForm of(LabelForm form, LatentGaussians heldOut) {
        double deviation = Math.sqrt(IntStream.range(0, heldOut.count())
                .mapToDouble(heldOut::totalVariance)
                .min()
                .orElse(0));
        if (form instanceof LearnedForm learned) {
            Support support = learned.support();
            double share = SPARE * LearnedForm.MARGIN;
            double margin = share * Math.min(deviation, support.greatest() - support.least());
            return new SteadyForm(
                    form,
                    support,
                    support.least() + Math.max(margin, learned.below().gap() / 2),
                    support.greatest() - Math.max(margin, learned.above().gap() / 2),
                    share);
        }
        if (form instanceof NamedForm named
                && named.family() != NamedForm.TextbookFamily.STUDENT_T
                && named.family() != NamedForm.TextbookFamily.BERNOULLI) {
            double share = named.family() == NamedForm.TextbookFamily.TWEEDIE
                    ? TWEEDIE_SHARE
                    : SPARE * NamedDistribution.LEAST_MEAN;
            double least = Arrays.stream(heldOut.mean()).min().orElse(0);
            double floor = Math.min(share * deviation, least > 0 ? BELOW_LEAST * least : Double.POSITIVE_INFINITY);
            return new SteadyForm(
                    form, new Support(0, Double.POSITIVE_INFINITY, false), floor, Double.POSITIVE_INFINITY, share);
        }
        return form;
    }

    public static SteadyForm read(LabelForm inner, BinaryReader in) {
        SteadyForm form = new SteadyForm(inner, Support.read(in), in.readDouble(), in.readDouble(), in.readDouble());
        in.require(form.floor <= form.ceiling && form.share > 0, "a mean without values");
        return form;
    }

    /** All but the inner form. */
    public void write(BinaryWriter out) {
        support.write(out);
        out.writeDouble(floor);
        out.writeDouble(ceiling);
        out.writeDouble(share);
    }

    @Override
    public PredictiveDistribution predict(LatentGaussians latent) {
        LatentGaussians kept = LatentGaussians.zeros(latent.count());
        for (int row = 0; row < kept.count(); row++) {
            double mean = Math.max(floor, Math.min(ceiling, latent.mean()[row]));
            double widest = Math.pow(Math.min(mean - support.least(), support.greatest() - mean) / share, 2)
                    + Double.MIN_NORMAL;
            double factor = Math.min(1, widest / latent.totalVariance(row));
            kept.mean()[row] = mean;
            kept.variance()[row] = factor * latent.variance()[row];
            kept.noise()[row] = factor * latent.noise()[row];
        }
        return inner.predict(kept);
    }
}
