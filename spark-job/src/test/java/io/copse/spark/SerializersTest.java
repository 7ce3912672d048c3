package io.copse.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.DefaultSerializers.KryoSerializableSerializer;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.SavedModel;
import io.copse.spark.runtime.Parcel;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.serializer.KryoRegistrator;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every method learns the same under Spark's default serialiser and under Kryo. */
class SerializersTest {
    private static final Map<String, List<Object>> UNDER_JAVA = new HashMap<>();
    private static final AtomicInteger PARCELS = new AtomicInteger();
    private static final AtomicInteger JAVA_STREAMS = new AtomicInteger();
    private static SparkSession kryo;

    @TempDir
    static Path folder;

    static List<String> methods() {
        return Families.names();
    }

    @BeforeAll
    static void fitUnderJavaThenStartKryo() throws IOException {
        TestSpark.session().stop();
        SparkSession java = TestSpark.builder("local[2]")
                .config("spark.serializer", JavaSerializer.class.getName())
                .getOrCreate();
        try {
            for (String method : methods()) {
                UNDER_JAVA.put(method, headAndAnswers(java, method));
            }
        } finally {
            java.stop();
        }
        kryo = TestSpark.builder("local[2]")
                .config("spark.kryo.registrator", Inspector.class.getName())
                .getOrCreate();
    }

    @AfterAll
    static void stop() {
        kryo.stop();
    }

    @ParameterizedTest
    @MethodSource("methods")
    void kryoGivesTheSameModelWithoutJavaSerialisation(String method) throws IOException {
        PARCELS.set(0);
        JAVA_STREAMS.set(0);

        assertThat(headAndAnswers(kryo, method)).isEqualTo(UNDER_JAVA.get(method));
        assertThat(PARCELS).hasPositiveValue();
        assertThat(JAVA_STREAMS).hasValue(0);
    }

    private static List<Object> headAndAnswers(SparkSession spark, String method) throws IOException {
        GaussianProcessRegressionModel model = Families.regressorFor(method).fit(Families.rowsFor(method, spark));
        model.write().overwrite().save(folder.toString());
        return List.of(
                SavedModel.open(ModelFolder.local(folder.toString())).shards(),
                HexFormat.of().formatHex(Files.readAllBytes(folder.resolve("head.bin"))),
                TestSpark.answers(model, TestSpark.waves(spark, 20, 2)));
    }

    /** Looks into every parcel, and reads it back, which local mode would not do for a broadcast. */
    public static final class Inspector implements KryoRegistrator {
        private static final String JAVA_STREAM_HEADER = new String(new char[] {0xAC, 0xED, 0, 5});

        @Override
        public void registerClasses(Kryo registry) {
            new CopseKryoRegistrator().registerClasses(registry);
            registry.getRegistration(Parcel.class).setSerializer(new KryoSerializableSerializer() {
                @Override
                public void write(Kryo kryo, Output output, KryoSerializable parcel) {
                    Output copy = new Output(1024, -1);
                    parcel.write(kryo, copy);
                    new Parcel<>(0).read(kryo, new Input(copy.toBytes()));
                    PARCELS.incrementAndGet();
                    if (new String(copy.toBytes(), StandardCharsets.ISO_8859_1).contains(JAVA_STREAM_HEADER)) {
                        JAVA_STREAMS.incrementAndGet();
                    }
                    parcel.write(kryo, output);
                }
            });
        }
    }
}
