package io.copse.kernels.covariance;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.KernelSpec.Term;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Units;
import io.copse.kernels.data.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns a kernel as the user wrote it into one on standardised coordinates, from which a search can start. */
public final class KernelText {
    private static final String LENGTH = "length";
    private static final String PERIOD = "period";
    private static final String FEATURE = "feature";
    private static final String COMPONENTS = "components";
    private static final int DEFAULT_COMPONENTS = 3;
    private static final int MOST_PRODUCTS = 32;

    /** As a share of the labels' variance. */
    private static final double STARTING_NOISE = 0.05;

    private final Rows sample;
    private final Units units;

    private KernelText(Rows sample, Units units) {
        this.sample = sample;
        this.units = units;
    }

    public static Kernel start(String text, Rows sample, Units units) {
        KernelText reader = new KernelText(sample, units);
        List<List<Factor>> products = new ArrayList<>();
        for (List<Term> terms : KernelSpec.parse(text).sumOfProducts()) {
            List<List<Factor>> expanded = List.of(List.of());
            for (Term term : terms) {
                expanded = multiply(expanded, reader.summandsOf(term));
                if (products.size() + expanded.size() > MOST_PRODUCTS) {
                    throw new InvalidInputException("The kernel '" + text + "' multiplies out to more than "
                            + MOST_PRODUCTS + " products; use fewer terms or components.");
                }
            }
            products.addAll(expanded);
        }
        double logShare = -Math.log(products.size());
        return new Kernel(
                products.stream()
                        .map(factors -> new Kernel.ScaledProduct(logShare, factors))
                        .toList(),
                STARTING_NOISE);
    }

    private static List<List<Factor>> multiply(List<List<Factor>> lefts, List<List<Factor>> rights) {
        return lefts.stream()
                .flatMap(left -> rights.stream()
                        .map(right ->
                                Stream.concat(left.stream(), right.stream()).toList()))
                .toList();
    }

    private List<List<Factor>> summandsOf(Term term) {
        return switch (term.name()) {
            case "matern12", "matern32", "matern52", "rbf", "linear" ->
                plain(Form.valueOf(term.name().toUpperCase(Locale.ROOT)), term);
            case "periodic" -> List.of(List.of(periodic(term)));
            case "spectral" -> spectral(term);
            default ->
                throw term.refusal(
                        "Matérn experts know matern12, matern32, matern52, rbf, linear, periodic and spectral");
        };
    }

    private List<List<Factor>> plain(Form form, Term term) {
        Map<String, Quantity> arguments = term.bind(LENGTH, FEATURE);
        int[] axes = axes(term, arguments);
        Quantity length = arguments.get(LENGTH);
        double[] logLengths = length == null
                ? typicalLogLengths(axes)
                : Arrays.stream(standardised(term, length, axes)).map(Math::log).toArray();
        return List.of(List.of(Factor.of(form, axes, logLengths)));
    }

    private Factor periodic(Term term) {
        Map<String, Quantity> arguments = term.bind(PERIOD, FEATURE);
        int[] axes = axes(term, arguments);
        Quantity period = arguments.get(PERIOD);
        double[] frequencies = period == null
                ? Arrays.stream(axes)
                        .mapToDouble(axis ->
                                Cycles.peaks(sample, new int[] {axis}).get(0).frequency())
                        .toArray()
                : Arrays.stream(standardised(term, period, axes))
                        .map(length -> 2 * Math.PI / length)
                        .toArray();
        return new Factor(Form.PERIODIC, axes, typicalLogLengths(axes), frequencies, period != null);
    }

    /** Each component starts as a wave along one axis, at one of the strongest peaks. */
    private List<List<Factor>> spectral(Term term) {
        Map<String, Quantity> arguments = term.bind(COMPONENTS, FEATURE);
        int[] axes = axes(term, arguments);
        Quantity count = arguments.getOrDefault(COMPONENTS, Quantity.of(DEFAULT_COMPONENTS));
        int components = wholeNumber(term, COMPONENTS, count, 1, MOST_PRODUCTS);
        List<Cycles.AxisPeak> peaks = Cycles.peaks(sample, axes);
        List<List<Factor>> summands = new ArrayList<>();
        for (int component = 0; component < components; component++) {
            Cycles.AxisPeak peak = peaks.get(component % peaks.size());
            double[] frequencies = Arrays.stream(axes)
                    .mapToDouble(axis -> axis == peak.axis() ? peak.frequency() : 0)
                    .toArray();
            summands.add(List.of(
                    Factor.of(Form.RBF, axes, typicalLogLengths(axes)),
                    new Factor(Form.COSINE, axes, new double[0], frequencies, false)));
        }
        return summands;
    }

    private int[] axes(Term term, Map<String, Quantity> arguments) {
        Quantity chosen = arguments.get(FEATURE);
        if (chosen == null) {
            return Indices.range(sample.dimensions());
        }
        int feature = wholeNumber(term, FEATURE, chosen, 0, units.featureCount() - 1);
        return IntStream.range(0, sample.dimensions())
                .filter(axis -> units.featureOf()[axis] == feature)
                .toArray();
    }

    private double[] standardised(Term term, Quantity extent, int[] axes) {
        if (!(extent.value() > 0)) {
            throw term.refusal("give it a positive length or period, not " + extent);
        }
        return Arrays.stream(axes)
                .mapToDouble(axis -> extent.value() / units.sizes()[axis])
                .toArray();
    }

    /** Lengths at which two typical points are about one length apart, however many axes there are. */
    private static double[] typicalLogLengths(int[] axes) {
        double[] logLengths = Vectors.filled(axes.length, Math.log(axes.length) / 2);
        return logLengths;
    }

    private static int wholeNumber(Term term, String name, Quantity quantity, int least, int most) {
        double value = quantity.value();
        if (quantity.hasUnit() || value != Math.rint(value) || value < least || value > most) {
            throw term.refusal("set " + name + " to a whole number from " + least + " to " + most);
        }
        return (int) value;
    }
}
