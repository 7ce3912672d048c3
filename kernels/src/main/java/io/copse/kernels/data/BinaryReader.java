package io.copse.kernels.data;

import io.copse.InvalidInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Supplier;

/**
 * Reads what {@link BinaryWriter} wrote. Every length is held against the bytes that remain, so a damaged one never
 * causes a huge allocation.
 */
public final class BinaryReader {
    private final ByteBuffer buffer;

    public BinaryReader(byte[] bytes) {
        this(ByteBuffer.wrap(bytes));
    }

    private BinaryReader(ByteBuffer content) {
        buffer = content.order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Refuses the model as damaged unless the condition holds. */
    public void require(boolean condition, String otherwiseFound) {
        if (!condition) {
            throw new InvalidInputException("The saved model is damaged: it holds " + otherwiseFound
                    + ". Restore it from a copy or train it again.");
        }
    }

    public boolean isAtEnd() {
        return !buffer.hasRemaining();
    }

    public boolean readBoolean() {
        return expect(1).get() != 0;
    }

    public int readInt() {
        return expect(Integer.BYTES).getInt();
    }

    public long readLong() {
        return expect(Long.BYTES).getLong();
    }

    public double readDouble() {
        return expect(Double.BYTES).getDouble();
    }

    /** The number of items that follow, each taking at least the given bytes. */
    public int readCount(int bytesPerItem) {
        int count = readInt();
        expect((long) count * bytesPerItem);
        return count;
    }

    public byte[] readBytes() {
        byte[] values = new byte[readCount(1)];
        buffer.get(values);
        return values;
    }

    /** What {@link #readBytes} would copy, as a source of readers that each start at its beginning. */
    public Supplier<BinaryReader> readSection() {
        int length = readCount(1);
        ByteBuffer section = buffer.slice(buffer.position(), length);
        buffer.position(buffer.position() + length);
        return () -> new BinaryReader(section.duplicate());
    }

    public int[] readInts() {
        int[] values = new int[readCount(Integer.BYTES)];
        buffer.asIntBuffer().get(values);
        buffer.position(buffer.position() + values.length * Integer.BYTES);
        return values;
    }

    /** An array of indices, each from 0 to {@code bound - 1}. */
    public int[] readIndices(int bound) {
        int[] indices = readInts();
        for (int index : indices) {
            require(index >= 0 && index < bound, "an index out of range");
        }
        return indices;
    }

    /** Passes over what {@link #readIndices} would read, and reads it whenever it is asked for. */
    public Supplier<int[]> readIndicesLater(int bound) {
        ByteBuffer start = buffer.slice();
        int count = readCount(Integer.BYTES);
        buffer.position(buffer.position() + count * Integer.BYTES);
        return () -> new BinaryReader(start.duplicate()).readIndices(bound);
    }

    public double[] readDoubles() {
        double[] values = new double[readCount(Double.BYTES)];
        buffer.asDoubleBuffer().get(values);
        buffer.position(buffer.position() + values.length * Double.BYTES);
        return values;
    }

    /** What {@link #readDoubles()} would copy, in place. */
    public DoubleBuffer viewDoubles() {
        int count = readCount(Double.BYTES);
        DoubleBuffer view = buffer.asDoubleBuffer().limit(count);
        buffer.position(buffer.position() + count * Double.BYTES);
        return view;
    }

    /** An array whose length is known from what was read before. */
    public double[] readDoubles(int expectedLength) {
        double[] values = readDoubles();
        require(values.length == expectedLength, "an array of the wrong length");
        return values;
    }

    public float[] readFloats(int expectedLength) {
        float[] values = new float[readCount(Float.BYTES)];
        require(values.length == expectedLength, "an array of the wrong length");
        buffer.asFloatBuffer().get(values);
        buffer.position(buffer.position() + values.length * Float.BYTES);
        return values;
    }

    public String readString() {
        return new String(readBytes(), StandardCharsets.UTF_8);
    }

    /** A constant that was written by its name. */
    public <E extends Enum<E>> E readName(Class<E> type) {
        String name = readString();
        require(EnumSet.allOf(type).stream().anyMatch(known -> known.name().equals(name)), "an unknown name");
        return Enum.valueOf(type, name);
    }

    /** The choice whose text was written; {@code subject} names it in a refusal. */
    public <T> T readChoice(T[] choices, String subject) {
        String text = readString();
        int index = Arrays.stream(choices).map(Object::toString).toList().indexOf(text);
        require(index >= 0, "the unknown " + subject + " '" + text + "'");
        return choices[index];
    }

    public List<String> readStrings() {
        int count = readCount(Integer.BYTES);
        List<String> values = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            values.add(readString());
        }
        return values;
    }

    private ByteBuffer expect(long bytes) {
        require(bytes >= 0 && bytes <= buffer.remaining(), "a size that exceeds its file");
        return buffer;
    }
}
