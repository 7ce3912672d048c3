package io.copse.kernels.data;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Writes the binary parts of a saved model: little-endian numbers, and arrays behind their 32-bit length. */
public final class BinaryWriter {
    private ByteBuffer buffer = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);

    /** The bytes that something writes. */
    public static byte[] bytesOf(Consumer<BinaryWriter> writing) {
        BinaryWriter out = new BinaryWriter();
        writing.accept(out);
        return out.toBytes();
    }

    public void writeBoolean(boolean value) {
        room(1).put((byte) (value ? 1 : 0));
    }

    public void writeInt(int value) {
        room(Integer.BYTES).putInt(value);
    }

    public void writeLong(long value) {
        room(Long.BYTES).putLong(value);
    }

    public void writeDouble(double value) {
        room(Double.BYTES).putDouble(value);
    }

    public void writeBytes(byte[] values) {
        array(values.length, 1).put(values);
    }

    public void writeInts(int[] values) {
        array(values.length, Integer.BYTES).asIntBuffer().put(values);
    }

    public void writeDoubles(double[] values) {
        array(values.length, Double.BYTES).asDoubleBuffer().put(values);
    }

    public void writeFloats(float[] values) {
        array(values.length, Float.BYTES).asFloatBuffer().put(values);
    }

    public void writeString(String value) {
        writeBytes(value.getBytes(StandardCharsets.UTF_8));
    }

    public void writeStrings(List<String> values) {
        writeInt(values.size());
        values.forEach(this::writeString);
    }

    public byte[] toBytes() {
        return Arrays.copyOf(buffer.array(), buffer.position());
    }

    private ByteBuffer array(int length, int elementBytes) {
        writeInt(length);
        int bytes = Math.multiplyExact(length, elementBytes);
        ByteBuffer elements = room(bytes).slice().order(ByteOrder.LITTLE_ENDIAN);
        buffer.position(buffer.position() + bytes);
        return elements;
    }

    private ByteBuffer room(int bytes) {
        if (buffer.remaining() < bytes) {
            int capacity = Math.addExact(buffer.position(), Math.max(bytes, buffer.position() / 2));
            buffer =
                    ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN).put(buffer.flip());
        }
        return buffer;
    }
}
