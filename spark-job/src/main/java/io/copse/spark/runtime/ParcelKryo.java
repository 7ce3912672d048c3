package io.copse.spark.runtime;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.ClosureSerializer;
import com.esotericsoftware.kryo.serializers.CollectionSerializer;
import com.esotericsoftware.kryo.serializers.FieldSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import com.esotericsoftware.kryo.serializers.MapSerializer;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objenesis.strategy.StdInstantiatorStrategy;

/**
 * The Kryo for the content of parcels. It chooses a serialiser by the kind of a class, so it needs no list of ours, and
 * adds what Kryo 4 lacks: records, immutable collections and classes without a default constructor.
 */
@SuppressWarnings({"rawtypes", "unchecked"}) // Kryo's own signatures are raw.
final class ParcelKryo extends Kryo {
    private static final Map<Class<?>, Supplier<?>> COLLECTIONS = Map.of(
            ArrayList.class, ArrayList::new,
            ArrayDeque.class, ArrayDeque::new,
            HashSet.class, HashSet::new,
            LinkedHashSet.class, LinkedHashSet::new,
            HashMap.class, HashMap::new,
            LinkedHashMap.class, LinkedHashMap::new);

    private static final Pattern READ_ONLY = Pattern.compile(
            "java\\.util\\.(ImmutableCollections\\$.*|Collections\\$(Unmodifiable(RandomAccess)?|Copies)(List|Set|Map))");

    private static final Set<String> SERIAL_HOOKS =
            Set.of("writeObject", "readObject", "writeReplace", "readResolve", "readExternal");

    private ParcelKryo() {
        // Under --jars, Kryo's own loader does not see Copse.
        setClassLoader(ParcelKryo.class.getClassLoader());
        setInstantiatorStrategy(new StdInstantiatorStrategy());
        getFieldSerializerConfig().setIgnoreSyntheticFields(false);
        register(SerializedLambda.class, new FieldSerializer<>(this, SerializedLambda.class));
        register(ClosureSerializer.Closure.class, new ClosureSerializer());
        register(Collections.reverseOrder().getClass(), via(order -> true, unused -> Collections.reverseOrder()));
        register(Arrays.asList().getClass(), via((List list) -> list.toArray(), Arrays::asList));
        register(BitSet.class, ParcelKryo.<BitSet, long[]>via(BitSet::toLongArray, BitSet::valueOf));
        register(EnumMap.class, via(ParcelKryo::keyTypeAndEntries, parts -> {
            EnumMap map = new EnumMap((Class) parts[0]);
            map.putAll((Map) parts[1]);
            return map;
        }));
    }

    /** The one that lives and is pooled with this Kryo of Spark's, and so serves one thread at a time. */
    static Kryo beside(Kryo spark) {
        if (!spark.getContext().containsKey(ParcelKryo.class)) {
            spark.getContext().put(ParcelKryo.class, new ParcelKryo());
        }
        return (Kryo) spark.getContext().get(ParcelKryo.class);
    }

    @Override
    public Serializer getDefaultSerializer(Class type) {
        if (type.isRecord()) {
            return ofRecord(type);
        }
        if (READ_ONLY.matcher(type.getName()).matches()) {
            if (List.class.isAssignableFrom(type)) {
                return via((List list) -> new ArrayList(list), Collections::unmodifiableList);
            }
            return Set.class.isAssignableFrom(type)
                    ? via((Set set) -> new LinkedHashSet(set), Collections::unmodifiableSet)
                    : via((Map map) -> new LinkedHashMap(map), Collections::unmodifiableMap);
        }
        Serializer usual = super.getDefaultSerializer(type);
        // Kryo's catch-all serialisers would build any other collection wrongly.
        boolean catchAll = usual.getClass() == CollectionSerializer.class || usual.getClass() == MapSerializer.class;
        return catchAll && !COLLECTIONS.containsKey(type) ? new JavaSerializer() : usual;
    }

    /** A class that defines its own serial form, as exceptions and Spark's broadcast handles do, keeps it. */
    @Override
    protected Serializer newDefaultSerializer(Class type) {
        boolean ownForm = Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .flatMap(owner -> Arrays.stream(owner.getDeclaredMethods()))
                .anyMatch(method -> SERIAL_HOOKS.contains(method.getName()));
        return ownForm ? new JavaSerializer() : super.newDefaultSerializer(type);
    }

    @Override
    public <T> T newInstance(Class<T> type) {
        Supplier<?> empty = COLLECTIONS.get(type);
        return empty != null ? type.cast(empty.get()) : super.newInstance(type);
    }

    /** A record's fields cannot be set, so it is rebuilt by its canonical constructor, as Java does. */
    private static Serializer ofRecord(Class<?> type) {
        Field[] fields = Arrays.stream(type.getRecordComponents())
                .map(component -> unchecked(type::getDeclaredField, component.getName()))
                .toArray(Field[]::new);
        Class[] types = Arrays.stream(fields).map(Field::getType).toArray(Class[]::new);
        Constructor<?> constructor = unchecked(type::getDeclaredConstructor, types);
        AccessibleObject.setAccessible(fields, true);
        constructor.setAccessible(true);
        return ParcelKryo.<Object, Object[]>via(
                record -> Arrays.stream(fields)
                        .map(field -> unchecked(field::get, record))
                        .toArray(),
                constructor::newInstance);
    }

    /** An empty map tells its key type in no other way. Spark's Kryo needs java.util opened too. */
    private static Object[] keyTypeAndEntries(EnumMap map) throws ReflectiveOperationException {
        Field keyType = EnumMap.class.getDeclaredField("keyType");
        keyType.setAccessible(true);
        return new Object[] {keyType.get(map), new HashMap(map)};
    }

    /** Writes a value as a stand-in that Kryo can write. */
    private static <T, S> Serializer<T> via(Conversion<T, S> toStandIn, Conversion<S, T> back) {
        return new Serializer<>() {
            @Override
            public void write(Kryo kryo, Output output, T value) {
                kryo.writeClassAndObject(output, unchecked(toStandIn, value));
            }

            @Override
            public T read(Kryo kryo, Input input, Class<T> type) {
                return unchecked(back, (S) kryo.readClassAndObject(input));
            }
        };
    }

    private static <A, B> B unchecked(Conversion<A, B> conversion, A value) {
        try {
            return conversion.apply(value);
        } catch (ReflectiveOperationException failed) {
            throw new KryoException(failed);
        }
    }

    private interface Conversion<A, B> {
        B apply(A value) throws ReflectiveOperationException;
    }
}
