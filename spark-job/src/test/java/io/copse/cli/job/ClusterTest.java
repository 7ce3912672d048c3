package io.copse.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.cli.progress.Progress;
import io.copse.spark.TestSpark;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Map;
import org.apache.spark.SparkEnv;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.serializer.KryoSerializer;
import org.junit.jupiter.api.Test;

class ClusterTest {
    @Test
    void kryoIsOnUnlessTheUserChoseASerialiser() {
        TestSpark.session().stop();

        assertThat(serializerWith(Map.of())).isEqualTo(KryoSerializer.class);
        assertThat(serializerWith(Map.of("spark.serializer", JavaSerializer.class.getName())))
                .isEqualTo(JavaSerializer.class);
    }

    private static Class<?> serializerWith(Map<String, String> settings) {
        try (Progress progress = Progress.start(new PrintWriter(Writer.nullWriter()), Progress.Style.QUIET)) {
            Cluster cluster = new Cluster(settings, false, progress);
            try {
                return SparkEnv.get().serializer().getClass();
            } finally {
                cluster.close();
            }
        }
    }
}
