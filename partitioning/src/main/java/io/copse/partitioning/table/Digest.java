package io.copse.partitioning.table;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.sparse.LinearMap;
import io.copse.kernels.sparse.Vocabulary;
import io.copse.kernels.text.NGrams;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What stands for a text, or for all the numbers of a wide table: a linear model's scores, and then a text's principal components.
 *
 * @param feature the text, or {@link #NUMBERS}
 * @param scores one model, or else one for each fold of the texts, which never saw those of its fold
 */
public record Digest(int feature, Vocabulary vocabulary, List<LinearMap> scores, LinearMap components)
        implements Serializable {
    /** The keys are then the features' positions. */
    public static final int NUMBERS = -1;

    static Digest read(BinaryReader in, int features) {
        Digest digest = new Digest(
                in.readInt(),
                Vocabulary.read(in),
                Stream.generate(() -> LinearMap.read(in))
                        .limit(in.readCount(Double.BYTES))
                        .toList(),
                LinearMap.read(in));
        in.require(
                digest.scores.stream().map(LinearMap::outputs).distinct().count() == 1,
                "no linear model, or unlike ones");
        in.require(
                digest.isOfText()
                        ? digest.feature >= 0 && digest.feature < features
                        : Arrays.stream(digest.vocabulary.keys()).allMatch(key -> key >= 0 && key < features),
                "terms of an absent feature");
        return digest;
    }

    void write(BinaryWriter out) {
        out.writeInt(feature);
        vocabulary.write(out);
        out.writeInt(scores.size());
        scores.forEach(model -> model.write(out));
        components.write(out);
    }

    public boolean isOfText() {
        return feature != NUMBERS;
    }

    public int scoreCount() {
        return scores.get(0).outputs();
    }

    public int width() {
        return scoreCount() + components.outputs();
    }

    /** Writes a query's columns, from a place on. */
    void encode(QueryRow row, List<Feature> features, double[] into, int first) {
        String text = isOfText() ? Objects.requireNonNullElse(RawValues.level(row.get(feature)), "") : "";
        SparseRows weighed = vocabulary.weigh(isOfText() ? NGrams.of(List.of(text)) : numbers(row, features));
        scores.get(Block.foldOf(Hashes.of(text), scores.size())).apply(weighed, 0, into, first);
        components.apply(weighed, 0, into, first + scoreCount());
    }

    private SparseRows numbers(QueryRow row, List<Feature> features) {
        SparseRows.Builder entries = new SparseRows.Builder();
        for (int key : row.listed().orElse(vocabulary.keys())) {
            if (vocabulary.termOf(key) >= 0) {
                entries.add(key, RawValues.number(features.get(key), row.get(key)));
            }
        }
        entries.endRow();
        return entries.build();
    }
}
