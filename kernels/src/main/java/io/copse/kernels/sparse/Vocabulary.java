package io.copse.kernels.sparse;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The keys of sparse rows that a model uses, as terms that are numbered from the commonest, and what each one's values are scaled by.
 *
 * @param keys ascending
 * @param terms the term of each key
 * @param centres by term, like the scales
 * @param normalises whether each row is brought to length 1, as texts of different lengths need
 */
public record Vocabulary(int[] keys, int[] terms, double[] centres, double[] scales, double limit, boolean normalises)
        implements Serializable {
    /** From the keys in the order of their terms. A scaled value is held within the limit. */
    public static Vocabulary of(int[] keyOfTerm, double[] centres, double[] scales, double limit, boolean normalises) {
        int[] terms = Indices.ascending(Arrays.stream(keyOfTerm).asLongStream().toArray());
        return new Vocabulary(Indices.select(keyOfTerm, terms), terms, centres, scales, limit, normalises);
    }

    public static Vocabulary read(BinaryReader in) {
        int[] keyOfTerm = in.readInts();
        return of(
                keyOfTerm,
                in.readDoubles(keyOfTerm.length),
                in.readDoubles(keyOfTerm.length),
                in.readDouble(),
                in.readBoolean());
    }

    public void write(BinaryWriter out) {
        out.writeInts(keyOfTerm());
        out.writeDoubles(centres);
        out.writeDoubles(scales);
        out.writeDouble(limit);
        out.writeBoolean(normalises);
    }

    public int size() {
        return keys.length;
    }

    public int[] keyOfTerm() {
        int[] keyOfTerm = new int[size()];
        IntStream.range(0, size()).forEach(at -> keyOfTerm[terms[at]] = keys[at]);
        return keyOfTerm;
    }

    /** Negative for a key that is not used. */
    public int termOf(int key) {
        int at = Arrays.binarySearch(keys, key);
        return at < 0 ? -1 : terms[at];
    }

    /** The rows with terms for keys, ascending, so that no sum depends on the order of the entries. A missing value counts as 0. */
    public SparseRows weigh(SparseRows raw) {
        SparseRows.Builder weighed = new SparseRows.Builder();
        for (int row = 0; row < raw.count(); row++) {
            long[] termsAndPlaces = IntStream.range(raw.starts()[row], raw.starts()[row + 1])
                    .filter(at -> !Double.isNaN(raw.values()[at]))
                    .mapToLong(at -> ((long) termOf(raw.keys()[at]) << Integer.SIZE) | at)
                    .filter(both -> both >= 0)
                    .toArray();
            Arrays.sort(termsAndPlaces);
            double[] values = Vectors.of(
                    termsAndPlaces.length,
                    at -> scaled((int) (termsAndPlaces[at] >> Integer.SIZE), raw.values()[(int) termsAndPlaces[at]]));
            double length = normalises ? Math.sqrt(Vectors.dot(values, values)) : 1;
            for (int at = 0; at < values.length; at++) {
                weighed.add((int) (termsAndPlaces[at] >> Integer.SIZE), values[at] / length);
            }
            weighed.endRow();
        }
        return weighed.build();
    }

    private double scaled(int term, double value) {
        return Math.max(-limit, Math.min(limit, (value - centres[term]) * scales[term]));
    }
}
