package io.copse.spark.runtime;

import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** The size of one executor, as far as the configuration tells. */
public record Executors(long heapBytes, int concurrentTasks) {
    /** The rest of the heap is left to Spark and to cached rows. */
    private static final double TASKS_SHARE = 0.75;

    public static Executors of(JavaSparkContext context) {
        if (context.isLocal()) {
            int threads =
                    Math.min(context.defaultParallelism(), Runtime.getRuntime().availableProcessors());
            return new Executors(Runtime.getRuntime().maxMemory(), threads);
        }
        return of(context.getConf());
    }

    static Executors of(SparkConf conf) {
        int tasks = (int) (conf.getInt("spark.executor.cores", 1) / conf.getDouble("spark.task.cpus", 1));
        return new Executors(conf.getSizeAsMb("spark.executor.memory", "1g") << 20, Math.max(1, tasks));
    }

    long bytesPerTask() {
        return (long) (TASKS_SHARE * heapBytes / concurrentTasks);
    }
}
