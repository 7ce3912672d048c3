package io.copse.partitioning.table;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.sparse.LinearMap;
import io.copse.kernels.sparse.Vocabulary;
import io.copse.kernels.text.NGrams;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * What stands for a text, or for all the numbers of a wide table: a linear model's scores, and then a text's principal components.
 *
 * @param feature the text, or {@link #NUMBERS}
 */
public record Digest(int feature, Vocabulary vocabulary, LinearMap scores, LinearMap components)
        implements Serializable {
    /** The keys are then the features' positions. */
    public static final int NUMBERS = -1;

    static Digest read(BinaryReader in, int features) {
        Digest digest = new Digest(in.readInt(), Vocabulary.read(in), LinearMap.read(in), LinearMap.read(in));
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
        scores.write(out);
        components.write(out);
    }

    public boolean isOfText() {
        return feature != NUMBERS;
    }

    public int width() {
        return scores.outputs() + components.outputs();
    }

    /** Writes a query's columns, from a place on. */
    void encode(QueryRow row, List<Feature> features, double[] into, int first) {
        SparseRows weighed = vocabulary.weigh(
                isOfText()
                        ? NGrams.of(Collections.singletonList(RawValues.level(row.get(feature))))
                        : numbers(row, features));
        scores.apply(weighed, 0, into, first);
        components.apply(weighed, 0, into, first + scores.outputs());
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
