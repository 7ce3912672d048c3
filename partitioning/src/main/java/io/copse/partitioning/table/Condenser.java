package io.copse.partitioning.table;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Which columns a model's families see in place of its features, if some are text or the table is wide.
 *
 * @param kept the ascending features that come first, as they are
 * @param digests their columns follow. Without any, all features are kept.
 */
public record Condenser(int[] kept, List<Digest> digests) implements Serializable {
    public static final Condenser NONE = new Condenser(new int[0], List.of());

    public static Condenser read(BinaryReader in, int features) {
        return new Condenser(
                in.readIndices(features),
                Stream.generate(() -> Digest.read(in, features))
                        .limit(in.readCount(Double.BYTES))
                        .toList());
    }

    public void write(BinaryWriter out) {
        out.writeInts(kept);
        out.writeInt(digests.size());
        digests.forEach(digest -> digest.write(out));
    }

    public boolean changesNothing() {
        return digests.isEmpty();
    }

    /** Of an encoded query, given so many features. */
    public int width(int features) {
        return changesNothing()
                ? features
                : kept.length + digests.stream().mapToInt(Digest::width).sum();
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

    /** The features that are kept, in their places. */
    public List<Feature> keptAmong(List<Feature> features) {
        return changesNothing()
                ? features
                : Arrays.stream(kept).mapToObj(features::get).toList();
    }
}
