package io.copse.kernels.boosting;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The rows that choose a tree's splits, and those of them to count at the present level. A row's gradient and hessian
 * are rounded to the two halves of one long, so that one addition counts both. One thread's workspace.
 */
final class CountedRows {
    /** What the sizes of all gradients, or all hessians, are scaled to sum to. */
    private static final double FULL_SCALE = 1 << 30;

    /** Multiplying by this gathers the lowest bit of each byte in the top byte. */
    private static final long GATHER = 0x0102_0408_1020_4080L;

    /** What one more leaf gains by chance. */
    double chanceGain;

    float gradientUnit;
    float hessianUnit;

    private final long[] packed;

    /** Each row's node, eight to a word as in {@link BinnedRows}. */
    private final long[] nodes;

    /** A bit for each row, which is set above the last split. */
    private final long[] sides;

    private final byte[] sampledBins;
    private final long[] sampledWords;
    private int[] sample = {};

    private final int[] countedRows;
    private final int[] countedStarts;
    private final long[] countedPacked;
    private int count;

    CountedRows(int size) {
        packed = new long[size];
        sides = new long[(size + Long.SIZE - 1) / Long.SIZE];
        nodes = new long[BinnedRows.wordsFor(size)];
        sampledWords = new long[nodes.length];
        sampledBins = new byte[Long.BYTES * nodes.length];
        countedRows = new int[size];
        countedStarts = new int[size];
        countedPacked = new long[size];
    }

    /** All rows are counted, at the root. They ascend. */
    void begin(int[] rows, double[] descents, double[] curvatures) {
        sample = rows;
        double gradients = Float.MIN_NORMAL * FULL_SCALE;
        double hessians = gradients;
        double squares = 0;
        for (int at = 0; at < rows.length; at++) {
            double descent = descents[at];
            gradients += Math.abs(descent);
            squares += descent * descent;
            hessians += curvatures[at];
        }
        chanceGain = squares / hessians;
        gradientUnit = (float) (gradients / FULL_SCALE);
        hessianUnit = (float) (hessians / FULL_SCALE);
        pack(descents, curvatures, FULL_SCALE / gradients, FULL_SCALE / hessians);
        Arrays.fill(nodes, 0);
        countAll(0);
    }

    /** Takes the first split away, so that the later ones move up a level. */
    void dropFirstSplit() {
        for (int at = 0; at < nodes.length; at++) {
            nodes[at] = (nodes[at] >>> 1) & (Leaves.EACH_BYTE * Byte.MAX_VALUE);
        }
    }

    /** Counts every row, in its own node. */
    void countAll(int binsPerNode) {
        count = packed.length;
        if (binsPerNode == 0) {
            Arrays.fill(countedStarts, 0);
        } else {
            for (int at = 0; at < count; at++) {
                countedStarts[at] = nodeOf(at, Byte.MAX_VALUE) * binsPerNode;
            }
        }
        System.arraycopy(sample, 0, countedRows, 0, count);
        System.arraycopy(packed, 0, countedPacked, 0, count);
    }

    /** Cuts every node, and goes on to count the smaller side. Returns whether that is the upper one. */
    boolean split(BinnedRows binned, int column, int border, int level, int binsPerNode) {
        long[] words = packed.length == binned.rows() ? binned.wordsOf(column) : sampled(binned.bytes()[column]);
        Leaves.addSplit(words, border, level, nodes);
        int upper = 0;
        for (int at = 0; at < sides.length; at++) {
            long bits = 0;
            for (int word = Math.min(nodes.length, Long.BYTES * (at + 1)) - 1; word >= Long.BYTES * at; word--) {
                bits = (bits << Byte.SIZE)
                        | ((((nodes[word] >>> level) & Leaves.EACH_BYTE) * GATHER) >>> (Long.SIZE - Byte.SIZE));
            }
            sides[at] = bits;
            upper += Long.bitCount(bits);
        }
        boolean countsUpper = 2 * upper < packed.length;
        keepSide(countsUpper ? 0 : -1L, level, binsPerNode);
        return countsUpper;
    }

    private long[] sampled(byte[] column) {
        for (int at = 0; at < sample.length; at++) {
            sampledBins[at] = column[sample[at]];
        }
        ByteBuffer.wrap(sampledBins)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asLongBuffer()
                .get(sampledWords);
        return sampledWords;
    }

    private int nodeOf(int at, int mask) {
        return (int) (nodes[at >>> 3] >>> (at << 3)) & mask;
    }

    /** Adds each counted row to its parent node's bin in each column from the given one on. */
    void addTo(long[] sums, byte[][] columns, int[] starts, int firstColumn) {
        int column = firstColumn;
        for (; column + 3 < columns.length; column += 4) {
            addFour(sums, columns, starts, column);
        }
        for (; column < columns.length; column++) {
            addOne(sums, columns[column], starts[column]);
        }
    }

    private void pack(double[] descents, double[] curvatures, double gradientScale, double hessianScale) {
        for (int at = 0; at < packed.length; at++) {
            packed[at] = ((long) (gradientScale * descents[at]) << Integer.SIZE)
                    + (long) (hessianScale * curvatures[at] + 0.5);
        }
    }

    /** Only the rows of that side are visited, and most splits leave few. */
    private void keepSide(long flip, int level, int binsPerNode) {
        int parents = (1 << level) - 1;
        int kept = 0;
        for (int word = 0; word < sides.length; word++) {
            long present = -1L >>> Math.max(0, Long.SIZE * (word + 1) - packed.length);
            for (long bits = (sides[word] ^ flip) & present; bits != 0; bits &= bits - 1) {
                int at = Long.SIZE * word + Long.numberOfTrailingZeros(bits);
                countedRows[kept] = sample[at];
                countedStarts[kept] = nodeOf(at, parents) * binsPerNode;
                countedPacked[kept++] = packed[at];
            }
        }
        count = kept;
    }

    /** In one column, successive rows often wait for the same bin. Four columns keep the processor busy. */
    private void addFour(long[] sums, byte[][] columns, int[] starts, int from) {
        byte[] first = columns[from];
        byte[] second = columns[from + 1];
        byte[] third = columns[from + 2];
        byte[] fourth = columns[from + 3];
        int firstStart = starts[from];
        int secondStart = starts[from + 1];
        int thirdStart = starts[from + 2];
        int fourthStart = starts[from + 3];
        for (int at = 0; at < count; at++) {
            int row = countedRows[at];
            int node = countedStarts[at];
            long both = countedPacked[at];
            sums[node + firstStart + first[row]] += both;
            sums[node + secondStart + second[row]] += both;
            sums[node + thirdStart + third[row]] += both;
            sums[node + fourthStart + fourth[row]] += both;
        }
    }

    private void addOne(long[] sums, byte[] column, int start) {
        for (int at = 0; at < count; at++) {
            sums[countedStarts[at] + start + column[countedRows[at]]] += countedPacked[at];
        }
    }
}
