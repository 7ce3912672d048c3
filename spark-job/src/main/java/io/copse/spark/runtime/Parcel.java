package io.copse.spark.runtime;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The wrapper of everything that Copse shuffles, caches, broadcasts or collects. Spark's Kryo cannot copy records, and a
 * list of every family's classes would tie Spark to the families. So Kryo knows this one class, and the content, which
 * is mostly large primitive arrays, goes through Java's serialisation.
 */
public final class Parcel<T extends Serializable> implements Serializable, KryoSerializable {
    private static final long serialVersionUID = 1L;

    private @Nullable T content;

    public Parcel(T content) {
        this.content = content;
    }

    public T content() {
        return Objects.requireNonNull(content);
    }

    @Override
    public void write(Kryo kryo, Output output) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream objects = new ObjectOutputStream(bytes)) {
            objects.writeObject(content);
        } catch (IOException failed) {
            throw new KryoException(failed);
        }
        output.writeInt(bytes.size());
        output.writeBytes(bytes.toByteArray());
    }

    @Override
    @SuppressWarnings({"unchecked", "BanSerializableRead"})
    public void read(Kryo kryo, Input input) {
        try (ObjectInputStream objects =
                new ObjectInputStream(new ByteArrayInputStream(input.readBytes(input.readInt())))) {
            content = (T) objects.readObject();
        } catch (IOException | ClassNotFoundException failed) {
            throw new KryoException(failed);
        }
    }
}
