package io.copse.partitioning.table;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which columns a model's families see in place of its features, if some are text, the table is wide or several make the series key.
 *
 * @param kept the ascending features that come first, as they are
 * @param digests their columns follow. Without any, and without a key, all features are kept.
 * @param key the last column, in a model without digests
 */
public record Condenser(
        int[] kept, List<Digest> digests, @Nullable CompositeKey key) implements Serializable {
    public static final Condenser NONE = new Condenser(new int[0], List.of());

    public Condenser(int[] kept, List<Digest> digests) {
        this(kept, digests, null);
    }

    public static Condenser read(BinaryReader in, List<Feature> features) {
        int[] kept = in.readIndices(features.size());
        List<Digest> digests = Stream.generate(() -> Digest.read(in, features.size()))
                .limit(in.readCount(Double.BYTES))
                .toList();
        // Only a key gives a reason to list the features without a digest.
        return new Condenser(
                kept, digests, kept.length > 0 && digests.isEmpty() ? CompositeKey.read(in, features) : null);
    }

    public void write(BinaryWriter out) {
        out.writeInts(kept);
        out.writeInt(digests.size());
        digests.forEach(digest -> digest.write(out));
        if (key != null) {
            key.write(out);
        }
    }

    public boolean changesNothing() {
        return digests.isEmpty() && key == null;
    }

    /** Of an encoded query, given so many features. */
    public int width(int features) {
        return changesNothing()
                ? features
                : kept.length + digests.stream().mapToInt(Digest::width).sum() + (key == null ? 0 : 1);
    }

    /** Where a feature is in an encoded query; negative if it is not kept. */
    public int placeOf(int feature) {
        return changesNothing() ? feature : Arrays.binarySearch(kept, feature);
    }

    public boolean isText(int feature) {
        return digests.stream().anyMatch(digest -> digest.feature() == feature);
    }

    /** Whether a digest depends on the feature. */
    public boolean digests(int feature) {
        return digests.stream()
                .anyMatch(digest -> digest.isOfText()
                        ? digest.feature() == feature
                        : digest.vocabulary().termOf(feature) >= 0);
    }

    /** Of a number of a wide table: its mean, or 0 if it is ever 0. */
    public double typicalValue(int feature) {
        return digests.stream()
                .filter(digest -> !digest.isOfText())
                .map(Digest::vocabulary)
                .filter(vocabulary -> vocabulary.termOf(feature) >= 0)
                .mapToDouble(vocabulary -> vocabulary.centres()[vocabulary.termOf(feature)])
                .sum();
    }

    /** The features that are kept, in their places, and then the key, beside which its parts are covariates. */
    public List<Feature> keptAmong(List<Feature> features) {
        if (key != null) {
            Stream<Feature> seen = Arrays.stream(kept)
                    .mapToObj(features::get)
                    .map(feature -> feature.role() == Feature.Role.SERIES
                            ? new Feature(feature.name(), feature.type(), Feature.Role.COVARIATE, feature.levels())
                            : feature);
            return Stream.concat(seen, Stream.of(key.feature())).toList();
        }
        return changesNothing()
                ? features
                : Arrays.stream(kept).mapToObj(features::get).toList();
    }
}
