package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.Sparse.WIDE_FEATURES;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.partitioning.settings.Limits;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The columns of a training input, named for messages.
 *
 * @param features the rows will add to their levels
 * @param skipInvalid whether a row with an unusable label, weight or feature is skipped and counted, or refused
 * @param reading how the command line read its file; saved with the model, and the default for later files
 * @param group the column whose equal values keep rows together in validation, or empty
 * @param statedClasses how many numbered classes there are at least
 * @param labels the names of several labels that each row holds side by side, in its order; empty for one label
 */
public record Columns(
        List<Feature> features,
        String label,
        String weight,
        boolean skipInvalid,
        Map<String, String> reading,
        String group,
        LabelKind labelKind,
        int statedClasses,
        List<String> labels,
        Hints hints)
        implements Serializable {
    /** What the label column holds. */
    public enum LabelKind {
        NUMBERS,
        /** Classes by any names. */
        CLASSES,
        /** Classes numbered from 0, as in MLlib, of which some may have no rows. */
        NUMBERED_CLASSES
    }

    public Columns(
            List<Feature> features,
            String label,
            String weight,
            boolean skipInvalid,
            Map<String, String> reading,
            String group) {
        this(features, label, weight, skipInvalid, reading, group, LabelKind.NUMBERS, 0, List.of(), Hints.NONE);
    }

    public Columns(
            List<Feature> features, String label, String weight, boolean skipInvalid, Map<String, String> reading) {
        this(features, label, weight, skipInvalid, reading, "");
    }

    public Columns(List<Feature> features, String label, String weight, boolean skipInvalid) {
        this(features, label, weight, skipInvalid, Map.of());
    }

    public Columns {
        if (features.isEmpty()) {
            throw new InvalidInputException("There are no features. Give at least one column besides the label.");
        }
        requireFeatureCount(features.size());
    }

    /** Returns the count, if it is within the limit. */
    public static int requireFeatureCount(int count) {
        return requireFeatureCount(count, Limits.SCREENED_FEATURES);
    }

    public static int requireFeatureCount(int count, int limit) {
        if (count > limit) {
            throw new InvalidInputException("There are " + count + " features and the limit is " + limit
                    + ". Select some, or reduce them first, for example with PCA.");
        }
        return count;
    }

    public Columns groupedBy(String column) {
        return new Columns(
                features, label, weight, skipInvalid, reading, column, labelKind, statedClasses, labels, hints);
    }

    public Columns labelledBy(LabelKind kind, int leastClasses) {
        return new Columns(features, label, weight, skipInvalid, reading, group, kind, leastClasses, labels, hints);
    }

    public Columns hinted(Hints value) {
        return new Columns(
                features, label, weight, skipInvalid, reading, group, labelKind, statedClasses, labels, value);
    }

    public Columns withFeatures(List<Feature> value) {
        return new Columns(value, label, weight, skipInvalid, reading, group, labelKind, statedClasses, labels, hints);
    }

    /** With these levels for a node column, whether or not any row has them. */
    public Columns withNodes(List<String> nodes) {
        return withFeatures(features.stream()
                .map(feature -> feature.role() == Feature.Role.NODE
                        ? new Feature(feature.name(), feature.type(), feature.role(), nodes)
                        : feature)
                .toList());
    }

    /** With several labels in each row. */
    public Columns withLabels(List<String> names) {
        requireLabelCount(names.size());
        return new Columns(
                features, label, weight, skipInvalid, reading, group, labelKind, statedClasses, names, hints);
    }

    /** The names of a vector's labels: their positions, padded so that they sort as text. */
    public static List<String> positions(int count) {
        String format = "%0" + Math.max(4, Integer.toString(count - 1).length()) + "d";
        return IntStream.range(0, requireLabelCount(count))
                .mapToObj(at -> String.format(Locale.ROOT, format, at))
                .toList();
    }

    private static int requireLabelCount(int count) {
        if (count > Limits.LABELS) {
            throw new InvalidInputException("There are " + count + " labels and the limit is " + Limits.LABELS
                    + ". Fit a model to each part of them.");
        }
        return count;
    }

    /** The ascending features that a {@link RawBlock} holds in full: all, but in a wide table not the plain numbers. */
    public int[] denseFeatures() {
        int[] others = IntStream.range(0, features.size())
                .filter(at -> {
                    Feature feature = features.get(at);
                    return feature.type() != Feature.Type.NUMBER
                            || feature.role() != Feature.Role.COVARIATE
                            || feature.name().equals(hints.order())
                            || hints.constraints().directionOf(feature) != 0;
                })
                .toArray();
        return features.size() - others.length > WIDE_FEATURES ? others : Indices.range(features.size());
    }

    public boolean hasSeveralLabels() {
        return !labels.isEmpty();
    }

    public boolean hasClasses() {
        return labelKind != LabelKind.NUMBERS;
    }

    public boolean isGrouped() {
        return !group.isEmpty();
    }
}
