package io.copse.spark;

import com.esotericsoftware.kryo.Kryo;
import io.copse.spark.runtime.Parcel;
import org.apache.spark.serializer.KryoRegistrator;

/**
 * The value for {@code spark.kryo.registrator}. It is needed only with {@code spark.kryo.registrationRequired}.
 *
 * @since 0.1.0
 */
public final class CopseKryoRegistrator implements KryoRegistrator {
    @Override
    public void registerClasses(Kryo kryo) {
        kryo.register(Parcel.class);
        kryo.register(Parcel[].class);
        kryo.register(Object[].class);
    }
}
