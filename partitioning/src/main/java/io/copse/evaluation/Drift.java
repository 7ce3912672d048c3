package io.copse.evaluation;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.FeatureProfile;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.QueryRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * How far new rows' features are from those of training, by the population stability index. Between samples of one population that index
 * is about chi-squared over their sizes, so a few rows must differ by more before a feature is said to have moved.
 */
public final class Drift implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The customary least index that is worth a look. */
    private static final double LEAST_INDEX = 0.1;

    /** In standard deviations: chance passes it for one feature in 10,000. */
    private static final double BEYOND_CHANCE = 3.72;

    private final List<FeatureProfile> profiles = new ArrayList<>();
    private final List<Integer> places = new ArrayList<>();
    private final double[][] counts;
    private long rows;

    /** For a model's encoded features and its reading. */
    public Drift(List<Feature> features, Map<String, String> reading) {
        for (int place = 0; place < features.size(); place++) {
            Optional<FeatureProfile> profile = FeatureProfile.in(reading, features.get(place));
            if (profile.isPresent()) {
                profiles.add(profile.get());
                places.add(place);
            }
        }
        counts = profiles.stream()
                .map(profile -> new double[profile.counts().length])
                .toArray(double[][]::new);
    }

    /** Of rows whose value after the features is their weight, or null. */
    public static Drift of(Model model, int count, IntFunction<QueryRow> rows) {
        Drift drift = new Drift(model.encodedFeatures(), model.reading()).requireProfile();
        QueryEncoder encoder = model.encoder();
        for (int row = 0; row < count; row++) {
            drift.add(encoder, rows.apply(row));
        }
        return drift.requireRows();
    }

    public Drift requireProfile() {
        if (profiles.isEmpty()) {
            throw new InvalidInputException(
                    "The model has no profile to compare rows with: it is of release 0.2.0 or earlier, or has only times, keys and texts for features. Train an old model again.");
        }
        return this;
    }

    public Drift requireRows() {
        if (rows == 0) {
            throw new InvalidInputException("There is no row to compare with those of training. Give at least one.");
        }
        return this;
    }

    /** The value after the features is the weight. */
    public void add(QueryEncoder encoder, QueryRow row) {
        double[] encoded = encoder.encodeAll(1, only -> row, true).values();
        double weight = encoded[encoded.length - 1];
        add(encoded, weight >= 0 && Double.isFinite(weight) ? weight : 1);
    }

    void add(double[] encoded, double weight) {
        rows++;
        for (int at = 0; at < counts.length; at++) {
            FeatureProfile profile = profiles.get(at);
            counts[at][profile.binOf(encoded[places.get(at)])] += profile.tally() ? weight : 1;
        }
    }

    public Drift merge(Drift other) {
        rows += other.rows;
        IntStream.range(0, counts.length).forEach(at -> Vectors.addScaled(counts[at], 1, other.counts[at]));
        return this;
    }

    /** The rows, the names of the features that moved, and a table of all: those that moved first, and then by falling index. */
    public Map<String, Object> figures() {
        List<Shift> shifts = shifts();
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("rows", rows);
        figures.put(
                "moved",
                shifts.stream()
                        .filter(Shift::moved)
                        .map(shift -> shift.profile.feature().name())
                        .toList());
        figures.put("drift", shifts.stream().map(Shift::figures).toList());
        return figures;
    }

    boolean isEmpty() {
        return profiles.isEmpty();
    }

    @Override
    public String toString() {
        List<Map<String, Object>> moved =
                shifts().stream().filter(Shift::moved).map(Shift::figures).toList();
        return moved.isEmpty()
                ? "No feature has moved since training."
                : "These features have moved since training:" + System.lineSeparator()
                        + Figures.table(
                                List.of("Feature", "PSI", "Most changed", "Share before", "Share now"),
                                List.of("feature", "psi", "mostChanged", "shareBefore", "shareNow"),
                                moved);
    }

    private List<Shift> shifts() {
        return IntStream.range(0, counts.length)
                .mapToObj(at -> new Shift(profiles.get(at), counts[at]))
                .sorted(Comparator.comparing(Shift::moved)
                        .thenComparingDouble(Shift::index)
                        .reversed())
                .toList();
    }

    /** One feature, then and now. */
    private static final class Shift {
        private final FeatureProfile profile;
        private final int[] bins;
        private final double[] before;
        private final double[] now;
        private final double[] terms;

        /** The reciprocals of the two samples' sizes, added. */
        private final double noise;

        Shift(FeatureProfile profile, double[] counts) {
            this.profile = profile;
            bins = IntStream.range(0, counts.length)
                    .filter(bin -> counts[bin] + profile.counts()[bin] > 0)
                    .toArray();
            double trained = Arrays.stream(profile.counts()).sum();
            double seen = Math.max(1, Arrays.stream(counts).sum());
            noise = 1 / trained + 1 / seen;
            before = Vectors.of(bins.length, at -> profile.counts()[bins[at]] / trained);
            now = Vectors.of(bins.length, at -> counts[bins[at]] / seen);
            // Half a row on both sides keeps the logarithm of an empty bin finite.
            terms = Vectors.of(
                    bins.length,
                    at -> (now[at] - before[at]) * Math.log((now[at] + noise / 2) / (before[at] + noise / 2)));
        }

        double index() {
            return Arrays.stream(terms).sum();
        }

        boolean moved() {
            // Wilson and Hilferty's quantile of chi-squared.
            int degrees = Math.max(1, bins.length - 1);
            double spread = 2.0 / (9 * degrees);
            return index()
                    >= Math.max(
                            LEAST_INDEX, noise * degrees * Math.pow(1 - spread + BEYOND_CHANCE * Math.sqrt(spread), 3));
        }

        Map<String, Object> figures() {
            int most = Indices.ascending(terms)[terms.length - 1];
            Map<String, Object> figures = new LinkedHashMap<>();
            figures.put("feature", profile.feature().name());
            figures.put("psi", index());
            figures.put("moved", moved());
            figures.put("mostChanged", profile.nameOf(bins[most]));
            figures.put("shareBefore", before[most]);
            figures.put("shareNow", now[most]);
            figures.put("bins", Arrays.stream(bins).mapToObj(profile::nameOf).toList());
            figures.put("before", Arrays.stream(before).boxed().toList());
            figures.put("now", Arrays.stream(now).boxed().toList());
            return figures;
        }
    }
}
