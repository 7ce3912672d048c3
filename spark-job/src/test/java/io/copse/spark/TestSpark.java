package io.copse.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** The one session that tests share. It insists on Kryo registration, so every test also checks that. */
public final class TestSpark {
    /** Spark's own Parquet reader and evaluators send these without registering them; some of the SQL types only in 3.5. */
    private static final String SPARKS_OWN_CLASSES = String.join(
            ",",
            "org.apache.spark.ml.linalg.VectorUDT",
            "org.apache.spark.mllib.evaluation.binary.BinaryLabelCounter",
            "[Lorg.apache.spark.mllib.evaluation.binary.BinaryLabelCounter;",
            "org.apache.spark.sql.types.ArrayType",
            "[Lorg.apache.spark.sql.types.Metadata;",
            "org.apache.spark.sql.types.ByteType$",
            "org.apache.spark.sql.types.IntegerType$",
            "org.apache.spark.sql.types.FloatType$",
            "org.apache.spark.sql.types.BooleanType$",
            "org.apache.spark.sql.types.DateType$",
            "org.apache.spark.sql.types.DecimalType",
            "org.apache.spark.sql.types.LongType$",
            "org.apache.spark.sql.types.TimestampType$",
            "org.apache.spark.sql.types.TimestampNTZType$",
            "org.apache.spark.sql.types.DoubleType$");

    private TestSpark() {}

    public static SparkSession session() {
        return builder("local[2]").getOrCreate();
    }

    public static SparkSession.Builder builder(String master) {
        return SparkSession.builder()
                .master(master)
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.sql.shuffle.partitions", 2)
                .config("spark.sql.warehouse.dir", "target/warehouse")
                .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .config("spark.kryo.registrator", CopseKryoRegistrator.class.getName())
                .config("spark.kryo.classesToRegister", SPARKS_OWN_CLASSES)
                .config("spark.kryo.registrationRequired", true);
    }

    public static Dataset<Row> table(String columns, Row... rows) {
        return session().createDataFrame(List.of(rows), StructType.fromDDL(columns));
    }

    /** Columns id, x, z, kind, features (x and z) and label, with noise of deviation 0.1. The label ignores z. */
    public static Dataset<Row> waves(SparkSession spark, int count, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Row> rows = new ArrayList<>();
        for (int id = 0; id < count; id++) {
            double x = random.nextDouble(6);
            double z = random.nextDouble();
            String kind = random.nextBoolean() ? "oak" : "ash";
            double label = 10 + Math.sin(x) + 0.1 * random.nextGaussian();
            rows.add(RowFactory.create(id, x, z, kind, Vectors.dense(new double[] {x, z}), label));
        }
        return spark.createDataFrame(
                rows,
                StructType.fromDDL("id int, x double, z double, kind string")
                        .add("features", SQLDataTypes.VectorType())
                        .add("label", "double"));
    }

    public static Dataset<Row> waves(int count, long seed) {
        return waves(session(), count, seed);
    }

    /** Each row's id, prediction and variance, by id. */
    public static List<Row> answers(GaussianProcessRegressionModel model, Dataset<Row> queries) {
        List<Row> rows = new ArrayList<>(model.setVarianceCol("variance")
                .transform(queries)
                .select("id", "prediction", "variance")
                .collectAsList());
        rows.sort((first, second) -> Integer.compare(first.getInt(0), second.getInt(0)));
        return rows;
    }
}
