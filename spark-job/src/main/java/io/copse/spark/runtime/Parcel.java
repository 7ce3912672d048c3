package io.copse.spark.runtime;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The wrapper of everything that Copse shuffles, caches, broadcasts or collects. It is the one class that Spark's Kryo
 * must know, however that is configured: {@link ParcelKryo} writes the content.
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
        ParcelKryo.beside(kryo).writeClassAndObject(output, content);
    }

    @Override
    @SuppressWarnings("unchecked")
    public void read(Kryo kryo, Input input) {
        content = (T) ParcelKryo.beside(kryo).readClassAndObject(input);
    }
}
