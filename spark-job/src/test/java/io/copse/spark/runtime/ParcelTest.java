package io.copse.spark.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.InvalidInputException;
import io.copse.partitioning.engine.Distributed;
import io.copse.spark.CopseKryoRegistrator;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.SerializerInstance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;

class ParcelTest {
    private static final ClassTag<Object> ANY = ClassTag$.MODULE$.apply(Object.class);
    private static final byte[] JAVA_STREAM_HEADER = {(byte) 0xAC, (byte) 0xED, 0, 5};
    private static final SerializerInstance UNREGISTERED = new KryoSerializer(new SparkConf(false)).newInstance();
    private static final SerializerInstance REGISTERED = new KryoSerializer(new SparkConf(false)
                    .set("spark.kryo.registrator", CopseKryoRegistrator.class.getName())
                    .set("spark.kryo.registrationRequired", "true")
                    .set("spark.kryo.referenceTracking", "false")
                    .set("spark.kryo.unsafe", "false"))
            .newInstance();

    private enum Suit {
        PLAIN,
        WITH_BODY {
            @Override
            public String toString() {
                return "body";
            }
        }
    }

    private record Pair(Object first, Object second) implements Serializable {}

    private static final class Cached implements Serializable {
        private static final long serialVersionUID = 1L;
        final double[] values;
        final transient String cache;

        Cached(double... values) {
            this.values = values;
            cache = "filled";
        }
    }

    static Stream<Object> values() {
        TreeMap<Long, String> descending = new TreeMap<>(Comparator.reverseOrder());
        descending.putAll(Map.of(1L, "a", 2L, "b"));
        return Stream.of(
                List.of(),
                List.of(1),
                List.of(1, 2, 3),
                Stream.of(1, null).toList(),
                List.of(1, 2, 3).subList(1, 3),
                Set.of("a"),
                Set.of("a", "b", "c"),
                Map.of(),
                Map.of(1, List.of(2), 3, List.of()),
                Arrays.asList("a", "b"),
                Collections.nCopies(2, "a"),
                Collections.emptyList(),
                Collections.unmodifiableMap(descending),
                descending,
                new TreeSet<>(Set.of(1, 2)),
                new HashSet<>(Set.of(1, 2)),
                new EnumMap<>(Suit.class),
                new EnumMap<>(Map.of(Suit.WITH_BODY, 1)),
                EnumSet.of(Suit.PLAIN),
                Suit.WITH_BODY,
                Optional.empty(),
                Optional.of(new Pair(1, 2L)),
                OptionalDouble.of(2),
                BitSet.valueOf(new long[] {5}));
    }

    @ParameterizedTest
    @MethodSource("values")
    void aValueCrossesWithoutJavaSerialisation(Object value) {
        Pair sent = new Pair(value, value);
        for (SerializerInstance kryo : List.of(UNREGISTERED, REGISTERED)) {
            byte[] bytes = write(kryo, sent);
            Pair arrived = read(kryo, bytes);
            assertThat(holdsJavaStream(bytes)).isFalse();
            assertThat(arrived).isEqualTo(sent);
            assertThat(arrived.first()).isSameAs(arrived.second());
        }
    }

    @Test
    void aLambdaAndThePlainObjectItHoldsCross() {
        Cached held = new Cached(1, 2);
        Distributed.Task<Integer, String> task = at -> held.values[at] + " " + held.cache;
        byte[] bytes = write(REGISTERED, task);

        assertThat(holdsJavaStream(bytes)).isFalse();
        assertThat(ParcelTest.<Distributed.Task<Integer, String>>read(REGISTERED, bytes)
                        .apply(1))
                .isEqualTo("2.0 null");
    }

    @Test
    void aClassWithItsOwnSerialFormKeepsIt() {
        PriorityQueue<Integer> queue = new PriorityQueue<>(Comparator.reverseOrder());
        queue.addAll(List.of(1, 3, 2));
        byte[] bytes = write(UNREGISTERED, new Pair(new InvalidInputException("bad"), queue));
        Pair arrived = read(UNREGISTERED, bytes);

        assertThat(holdsJavaStream(bytes)).isTrue();
        assertThat((Throwable) arrived.first())
                .isInstanceOf(InvalidInputException.class)
                .hasMessage("bad");
        assertThat(((PriorityQueue<?>) arrived.second()).peek()).isEqualTo(3);
    }

    @Test
    void aShardFitsTheDefaultBufferAndABroadcastNeedsNone() {
        byte[] shard = new byte[32 << 20];
        new SplittableRandom(1).nextBytes(shard);
        ByteBuffer result = UNREGISTERED.serialize(new Parcel<>(shard), ANY);
        assertThat(result.remaining()).isLessThan(shard.length + 100);

        List<byte[]> shards = Stream.generate(shard::clone).limit(8).toList();
        Pair arrived = read(UNREGISTERED, write(UNREGISTERED, new Pair(shards, 0)));
        assertThat((List<?>) arrived.first()).hasSize(8).allMatch(copy -> Arrays.equals((byte[]) copy, shard));
    }

    /** As under --jars, where Copse is in a loader below that of Spark and Kryo. */
    @Test
    void theContentComesFromTheLoaderOfCopse() throws Exception {
        ClassLoader withoutCopse = new ClassLoader(getClass().getClassLoader()) {
            @Override
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (name.startsWith("io.copse.")) {
                    throw new ClassNotFoundException(name);
                }
                return super.loadClass(name, resolve);
            }
        };
        URL[] code = Stream.of(Parcel.class, Pair.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        try (URLClassLoader jars = new URLClassLoader(code, withoutCopse)) {
            Object parcel = new KryoSerializer(new SparkConf(false))
                    .newInstance()
                    .deserialize(ByteBuffer.wrap(write(UNREGISTERED, new Pair(1, 2))), jars, ANY);
            Object content = parcel.getClass().getMethod("content").invoke(parcel);
            assertThat(content.getClass().getClassLoader()).isSameAs(jars);
        }
    }

    private static boolean holdsJavaStream(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1)
                .contains(new String(JAVA_STREAM_HEADER, StandardCharsets.ISO_8859_1));
    }

    private static byte[] write(SerializerInstance kryo, Serializable value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        kryo.serializeStream(bytes).writeObject(new Parcel<>(value), ANY).close();
        return bytes.toByteArray();
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static <T extends Serializable> T read(SerializerInstance kryo, byte[] bytes) {
        return ((Parcel<T>)
                        kryo.deserializeStream(new ByteArrayInputStream(bytes)).readObject(ANY))
                .content();
    }
}
