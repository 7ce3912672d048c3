package io.copse.partitioning.calibration;

import static io.copse.kernels.Defaults.Blends.LEAST_ROWS_TO_SHAPE;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.likelihood.GaussianLikelihood;
import io.copse.kernels.likelihood.LabelForm;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.LearnedForm;
import io.copse.kernels.likelihood.NamedForm;
import io.copse.kernels.likelihood.ShapeLearner;
import io.copse.kernels.likelihood.SteadyForm;
import io.copse.kernels.likelihood.Support;
import io.copse.partitioning.settings.Bounds;
import io.copse.partitioning.settings.Suggestions;
import io.copse.partitioning.table.FoldPlan;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The values of {@code --likelihood}: which a fit gets, how it is learned, and how it is saved. */
public final class LabelForms {
    public static final String AUTO = "auto";
    public static final String GAUSSIAN = "gaussian";
    public static final String LEARNED = "learned";

    /** In a saved model, a learned form that keeps clear of its bounds. */
    private static final String CLEARED = "learned-clear";

    /** In a saved model, what stands before the form within a {@link SteadyForm}. */
    private static final String STEADY = "steady";

    private final String name;
    private final Bounds bounds;
    private final boolean automatic;
    private final boolean mayLearn;
    private final Support support;
    private final double[] seen;

    /** For forecasts, the share of an independent error that each trial is worth; otherwise NaN. */
    private final double forecastShare;

    /**
     * Refuses a name that the labels contradict. {@link #AUTO} is Gaussian until {@link #learningIfAuto}.
     *
     * @param labels a sample in their own units
     *
     */
    public LabelForms(String asked, Bounds bounds, String column, double[] labels) {
        this.bounds = bounds;
        seen = new double[] {
            Arrays.stream(labels).min().orElseThrow(),
            Arrays.stream(labels).max().orElseThrow()
        };
        boolean varied = seen[0] < seen[1];
        support = stated(
                varied ? Support.of(labels) : new Support(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false));
        boolean enough = varied && labels.length >= LEAST_ROWS_TO_SHAPE;
        name = asked.equals(AUTO) ? GAUSSIAN : asked;
        mayLearn = asked.equals(AUTO) && enough;
        automatic = asked.equals(AUTO);
        forecastShare = Double.NaN;
        Optional<NamedForm.TextbookFamily> family =
                family(name).filter(named -> named != NamedForm.TextbookFamily.STUDENT_T);
        String needs = name.equals(LEARNED) && !enough
                ? "at least " + LEAST_ROWS_TO_SHAPE + " labels that are not all equal"
                : family.isEmpty()
                        ? ""
                        : family.get() == NamedForm.TextbookFamily.BERNOULLI
                                ? (Arrays.stream(labels).map(this::exact).allMatch(label -> label == 0 || label == 1)
                                        ? ""
                                        : "labels that are 0 or 1")
                                : family.get().countsEvents()
                                        ? (support.whole() && support.least() >= 0
                                                ? ""
                                                : "whole numbers that are not negative")
                                        : family.get() == NamedForm.TextbookFamily.TWEEDIE
                                                ? (exact(seen[0]) >= 0 ? "" : "labels that are not negative")
                                                : support.least() >= 0 && seen[0] > 1e-14 * seen[1]
                                                        ? ""
                                                        : "labels above zero";
        if (!needs.isEmpty()) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "Likelihood '%s' needs %s, and column '%s' has %,d that run from %.6g to %.6g. Set likelihood (--likelihood) to auto.",
                    name,
                    needs,
                    column,
                    labels.length,
                    seen[0],
                    seen[1]));
        }
    }

    private LabelForms(Support support, Bounds bounds, double[] seen, double forecastShare) {
        this.bounds = bounds;
        this.forecastShare = forecastShare;
        automatic = false;
        this.support = support;
        this.seen = seen;
        name = LEARNED;
        mayLearn = false;
    }

    /** For a fit whose held-out rows are honest enough to learn a shape from. */
    public LabelForms learningIfAuto() {
        return mayLearn ? new LabelForms(support, bounds, seen, Double.NaN) : this;
    }

    /** A series may leave the range that it has kept so far, so only zero, and one for a share, are bounds. Few trials leave a Gaussian shape. */
    public LabelForms ofForecasts(double independentShare) {
        boolean positive = seen[0] >= 0 || support.least() >= 0;
        boolean share = positive && support.greatest() == 1 && !support.whole() && !bounds.areStated();
        Support open = new Support(
                positive ? 0 : Double.NEGATIVE_INFINITY, share ? 1 : Double.POSITIVE_INFINITY, support.whole());
        return (automatic || learnsShape()) && seen[0] < seen[1]
                ? new LabelForms(stated(open), bounds, seen, independentShare)
                : this;
    }

    /** Whether a likelihood of this name can be cut off at bounds. */
    public static boolean takesBounds(String name) {
        return family(name).isEmpty();
    }

    public static List<String> names() {
        return Stream.concat(
                        Stream.of(AUTO, LEARNED, GAUSSIAN),
                        Arrays.stream(NamedForm.TextbookFamily.values()).map(Object::toString))
                .toList();
    }

    public static void requireName(String name) {
        if (!names().contains(name)) {
            throw new InvalidInputException(
                    "There is no likelihood '" + name + "'. " + Suggestions.hint(name, names()));
        }
    }

    /** Whether the predicted variance is only a scale, which a shape is then learned around. */
    public boolean learnsShape() {
        return name.equals(LEARNED);
    }

    /** A label that was standardised and restored, put back exactly on a bound or a whole number that it came from. */
    public double exact(double restored) {
        double rounding = 32 * Math.ulp(Math.max(-seen[0], seen[1]));
        return DoubleStream.of(support.least(), support.greatest(), Math.rint(restored))
                .filter(near -> Math.abs(near - restored) <= rounding)
                .findFirst()
                .orElse(restored);
    }

    /** From held-out rows in the label's units. */
    public LabelForm learn(LatentGaussians heldOut, double[] labels) {
        if (!Double.isNaN(forecastShare)) {
            return ShapeLearner.learnFromForecasts(heldOut, labels, support, forecastShare)
                    .keptClear(heldOut, labels, seen);
        }
        if (learnsShape() && labels.length > 0) {
            return ShapeLearner.learn(heldOut, labels, support, seen).keptClear(heldOut, labels, seen);
        }
        return family(name)
                .<LabelForm>map(family -> NamedForm.learn(family, heldOut, labels))
                .orElseGet(() -> bounded(new GaussianLikelihood(), heldOut, labels));
    }

    /** A form that was not learned, within any stated bounds. */
    public LabelForm bounded(LabelForm form, LatentGaussians heldOut, double[] labels) {
        if (!bounds.areStated()) {
            return form;
        }
        if (!(form instanceof GaussianLikelihood)) {
            throw new InvalidInputException(
                    "This expert gives the label a distribution of its own, which cannot keep within bounds (--bounds). Leave them out, or set likelihood (--likelihood) to gaussian.");
        }
        return ShapeLearner.gaussianOn(new Support(bounds.least(), bounds.greatest(), false))
                .keptClear(heldOut, labels, seen);
    }

    /** Each fold by a form that was learned from the others, so that coverage is measured and not forced. */
    public Scores score(LatentGaussians heldOut, double[] labels, long[] hashes, int threads) {
        return FoldPlan.crossFit(
                        hashes,
                        threads,
                        split -> Scores.ofSummary(
                                learn(heldOut.select(split.kept()), Indices.select(labels, split.kept()))
                                        .predict(heldOut.select(split.heldOut())),
                                Indices.select(labels, split.heldOut())))
                .stream()
                .reduce(new Scores(Scores.DEFAULT_LEVEL), Scores::merge);
    }

    /** For the summary. */
    public String describe(LabelForm form) {
        if (form instanceof LearnedForm learned) {
            return name + "; " + support + "; " + learned.describeShape();
        }
        return form instanceof NamedForm named && named.freedom() > 0
                ? name + " with " + named.freedom() + " degrees of freedom"
                : name;
    }

    public static void write(LabelForm form, BinaryWriter out) {
        if (form instanceof SteadyForm steady) {
            out.writeString(STEADY);
            write(steady.inner(), out);
            steady.write(out);
        } else if (form instanceof LearnedForm learned) {
            out.writeString(learned.hasClearances() ? CLEARED : LEARNED);
            learned.write(out);
        } else if (form instanceof NamedForm named) {
            out.writeString(named.family().toString());
            named.write(out);
        } else {
            out.writeString(GAUSSIAN);
        }
    }

    public static LabelForm read(BinaryReader in) {
        return switch (in.readChoice(
                Stream.concat(names().stream(), Stream.of(CLEARED, STEADY)).toArray(String[]::new), "likelihood")) {
            case LEARNED -> LearnedForm.read(in, false);
            case CLEARED -> LearnedForm.read(in, true);
            case STEADY -> SteadyForm.read(read(in), in);
            case GAUSSIAN -> new GaussianLikelihood();
            default -> NamedForm.read(in);
        };
    }

    private static Optional<NamedForm.TextbookFamily> family(String name) {
        return Arrays.stream(NamedForm.TextbookFamily.values())
                .filter(family -> family.toString().equals(name))
                .findFirst();
    }

    /** A side that the user left open stays as the labels show it. */
    private Support stated(Support shown) {
        double least = Double.isFinite(bounds.least()) ? bounds.least() : shown.least();
        double greatest = Double.isFinite(bounds.greatest()) ? bounds.greatest() : shown.greatest();
        return shown.whole()
                ? new Support(Math.ceil(least) + 0.0, Math.floor(greatest), true)
                : new Support(least, greatest, false);
    }
}
