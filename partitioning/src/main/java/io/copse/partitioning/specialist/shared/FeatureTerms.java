package io.copse.partitioning.specialist.shared;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.table.Feature;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * Features as the centred terms of a linear effect. A category has an indicator for each of its commonest levels. A number has one
 * term, of about an indicator's spread, which goes no further than it did in training.
 *
 * @param exposure its feature, or -1
 */
public record FeatureTerms(List<LinearTerm> terms, int exposure) implements Serializable {
    public static final FeatureTerms NONE = new FeatureTerms(List.of(), -1);

    private static final int MOST_TERMS = 64;
    private static final int MOST_LEVELS = 24;
    private static final double SPREAD = 0.5;
    /** A number that is never negative is taken by its logarithm if its skewness is above this. */
    private static final double SKEWED = 1;
    /** A logarithm is per exposure if its slope on the exposure's is nearer 1 than 0, and so many standard errors above 0. */
    private static final double SURE = 3;

    /** How a term reads its feature. Saved models hold these names. */
    enum Reading {
        LEVEL,
        MISSING,
        NUMBER,
        LOGARITHM,
        LOGARITHM_PER_EXPOSURE
    }

    /** @param constant a level's code, or what is added before a logarithm */
    record LinearTerm(
            int feature, Reading reading, double constant, double least, double greatest, double centre, double scale)
            implements Serializable {
        /** Empty if it is the same for all points but one. */
        static Optional<LinearTerm> of(int feature, Reading reading, double constant, Points points, int exposure) {
            LinearTerm plain = new LinearTerm(feature, reading, constant, 0, 0, 0, 1);
            DescriptiveStatistics values = new DescriptiveStatistics(Arrays.stream(plain.raw(points, exposure))
                    .filter(Double::isFinite)
                    .toArray());
            boolean indicator = reading == Reading.LEVEL || reading == Reading.MISSING;
            return values.getMin() < values.getMax() && (!indicator || values.getSum() > 1)
                    ? Optional.of(new LinearTerm(
                            feature,
                            reading,
                            constant,
                            values.getMin(),
                            values.getMax(),
                            values.getMean(),
                            indicator ? 1 : SPREAD / values.getStandardDeviation()))
                    : Optional.empty();
        }

        double[] raw(Points points, int exposure) {
            return Vectors.of(points.count(), row -> raw(points, row, exposure));
        }

        /** NaN if it is unknown. */
        double raw(Points points, int row, int exposure) {
            double value = points.get(row, feature);
            return switch (reading) {
                case LEVEL -> !(value >= 0) ? Double.NaN : value == constant ? 1 : 0;
                case MISSING -> Double.isNaN(value) ? 1 : 0;
                case NUMBER -> value;
                case LOGARITHM -> Math.log(Math.max(0, value) + constant);
                case LOGARITHM_PER_EXPOSURE -> Math.log((Math.max(0, value) + constant) / points.get(row, exposure));
            };
        }
    }

    /**
     * The terms that suit some training points.
     *
     * @param candidates those that do not vary are left out, as are those for which there is no more room
     * @param multiplies whether the effects are on a logarithm, where a long tail would make rates explode
     */
    public static FeatureTerms of(
            List<Feature> features, int[] candidates, Points points, boolean multiplies, int exposure) {
        List<LinearTerm> terms = new ArrayList<>();
        for (int feature : Feature.byName(features)) {
            if (Arrays.stream(candidates).anyMatch(candidate -> candidate == feature)) {
                Stream<Optional<LinearTerm>> values = features.get(feature).isCategory()
                        ? commonest(points.column(feature))
                                .map(code -> LinearTerm.of(feature, Reading.LEVEL, code, points, exposure))
                        : Stream.of(number(feature, points, multiplies, exposure));
                List<LinearTerm> own = Stream.concat(
                                values, Stream.of(LinearTerm.of(feature, Reading.MISSING, 0, points, exposure)))
                        .flatMap(Optional::stream)
                        .toList();
                if (terms.size() + own.size() <= MOST_TERMS) {
                    terms.addAll(own);
                }
            }
        }
        return new FeatureTerms(List.copyOf(terms), exposure);
    }

    public static FeatureTerms read(BinaryReader in) {
        int count = in.readCount(5 * Double.BYTES);
        return new FeatureTerms(
                IntStream.range(0, count)
                        .mapToObj(term -> new LinearTerm(
                                in.readInt(),
                                in.readName(Reading.class),
                                in.readDouble(),
                                in.readDouble(),
                                in.readDouble(),
                                in.readDouble(),
                                in.readDouble()))
                        .toList(),
                in.readInt());
    }

    public void write(BinaryWriter out) {
        out.writeInt(count());
        for (LinearTerm term : terms) {
            out.writeInt(term.feature);
            out.writeString(term.reading.name());
            DoubleStream.of(term.constant, term.least, term.greatest, term.centre, term.scale)
                    .forEach(out::writeDouble);
        }
        out.writeInt(exposure);
    }

    public int count() {
        return terms.size();
    }

    /** Those that have a term. */
    public int[] features() {
        return terms.stream().mapToInt(LinearTerm::feature).distinct().toArray();
    }

    /** For each term, its place among the {@link #features}. */
    public int[] groups() {
        List<Integer> features = Arrays.stream(features()).boxed().toList();
        return terms.stream().mapToInt(term -> features.indexOf(term.feature)).toArray();
    }

    /** An unknown value counts as the average. */
    public double[] values(Points points, int row) {
        return Vectors.of(count(), at -> {
            LinearTerm term = terms.get(at);
            double raw = term.raw(points, row, exposure);
            return Double.isNaN(raw)
                    ? 0
                    : (Math.max(term.least, Math.min(term.greatest, raw)) - term.centre) * term.scale;
        });
    }

    /** For each term that is unknown, the share of its squared coefficient that adds to the variance; 0 for the others. */
    public double[] doubts(Points points, int row) {
        return Vectors.of(count(), at -> {
            LinearTerm term = terms.get(at);
            return !Double.isNaN(term.raw(points, row, exposure))
                    ? 0
                    : term.reading == Reading.LEVEL ? term.centre : SPREAD * SPREAD;
        });
    }

    /** For the summary: each coefficient for one unit of what its term reads. */
    public String describe(List<Feature> features, double[] coefficients) {
        return IntStream.range(0, count())
                .mapToObj(at -> {
                    LinearTerm term = terms.get(at);
                    Feature feature = features.get(term.feature);
                    String name = switch (term.reading) {
                        case LEVEL -> feature.name() + "=" + feature.text(term.constant);
                        case MISSING -> feature.name() + " missing";
                        case NUMBER -> feature.name();
                        case LOGARITHM -> "log " + feature.name();
                        case LOGARITHM_PER_EXPOSURE ->
                            "log " + feature.name() + " per "
                                    + features.get(exposure).name();
                    };
                    return String.format(Locale.ROOT, "%s %+.3g", name, coefficients[at] * term.scale);
                })
                .collect(Collectors.joining(", "));
    }

    private static Stream<Double> commonest(double[] codes) {
        return Arrays.stream(codes)
                .filter(code -> code >= 0)
                .boxed()
                .collect(Collectors.groupingBy(code -> code, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(MOST_LEVELS)
                .map(Map.Entry::getKey)
                .sorted();
    }

    /** An amount that grows with the exposure, such as last year's cases, would count the exposure twice. */
    private static Optional<LinearTerm> number(int feature, Points points, boolean multiplies, int exposure) {
        double[] known =
                Arrays.stream(points.column(feature)).filter(Double::isFinite).toArray();
        DescriptiveStatistics values = new DescriptiveStatistics(known);
        if (!multiplies || !(values.getMin() >= 0 && values.getMax() > 0)) {
            return LinearTerm.of(feature, Reading.NUMBER, 0, points, exposure);
        }
        double shift = values.getMin() > 0
                ? 0
                : Arrays.stream(known).filter(value -> value > 0).min().orElseThrow();
        SimpleRegression growth = new SimpleRegression();
        for (int row = 0; exposure >= 0 && row < points.count(); row++) {
            if (Double.isFinite(points.get(row, feature)) && points.get(row, exposure) > 0) {
                growth.addData(Math.log(points.get(row, exposure)), Math.log(points.get(row, feature) + shift));
            }
        }
        boolean amount = growth.getSlope() > Math.max(0.5, SURE * growth.getSlopeStdErr());
        return LinearTerm.of(
                feature,
                amount
                        ? Reading.LOGARITHM_PER_EXPOSURE
                        : values.getSkewness() > SKEWED ? Reading.LOGARITHM : Reading.NUMBER,
                shift,
                points,
                exposure);
    }
}
