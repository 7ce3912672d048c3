package io.copse.benchmarks;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * Any number of rows with 20 normal features, whose label sums 120 steps of 0.6, each on three features at once, and unit noise.
 * It takes millions of rows to learn well.
 */
final class Steps {
    static final String TRUTH = "truth";

    private static final int FEATURES = 20;
    private static final int STEPS = 120;
    private static final int WAYS = 3;
    private static final long ROWS_PER_PARTITION = 250_000;
    private static final SplittableRandom SHAPE = new SplittableRandom(7);
    private static final int[][] AXES = Stream.generate(() -> Indices.sample(FEATURES, WAYS, SHAPE))
            .limit(STEPS)
            .toArray(int[][]::new);
    private static final double[] BORDERS = Vectors.of(STEPS * WAYS, at -> 0.7 * SHAPE.nextGaussian());
    private static final double[] HEIGHTS = Vectors.of(STEPS, step -> SHAPE.nextBoolean() ? 0.6 : -0.6);

    private Steps() {}

    /** A row depends on its number alone. The columns are features, label and truth. */
    static Dataset<Row> rows(SparkSession spark, long first, long count) {
        return spark.createDataFrame(
                spark.range(first, first + count, 1, (int) (1 + (count - 1) / ROWS_PER_PARTITION))
                        .javaRDD()
                        .map(Steps::row),
                new StructType()
                        .add("features", SQLDataTypes.VectorType())
                        .add(Split.LABEL, "double")
                        .add(TRUTH, "double"));
    }

    private static Row row(long number) {
        SplittableRandom random = new SplittableRandom(Hashes.combine(number, 1));
        double[] features = Vectors.of(FEATURES, feature -> random.nextGaussian());
        double truth = 0;
        for (int step = 0; step < STEPS; step++) {
            boolean inside = true;
            for (int way = 0; way < WAYS; way++) {
                inside &= features[AXES[step][way]] > BORDERS[step * WAYS + way];
            }
            truth += inside ? HEIGHTS[step] : 0;
        }
        return RowFactory.create(new DenseVector(features), truth + random.nextGaussian(), truth);
    }
}
