package io.copse.benchmarks;

import org.apache.spark.sql.SparkSession;

/** Quiet Spark sessions on loopback. */
final class Sessions {
    static final int CORES = 2;

    private Sessions() {}

    static SparkSession local() {
        return builder("local[" + CORES + "]").getOrCreate();
    }

    /** With executors of one core, each its own JVM, which see the benchmarks' classes too. */
    static SparkSession.Builder cluster(int executors, int megabytes) {
        return builder("local-cluster[" + executors + ",1," + megabytes + "]")
                .config("spark.executor.memory", megabytes + "m")
                // One core each, for the collector too, or one executor would borrow the other's.
                .config("spark.executor.extraJavaOptions", "-XX:+UseSerialGC")
                .config("spark.executor.extraClassPath", System.getProperty("java.class.path"));
    }

    static SparkSession.Builder builder(String master) {
        // Spark replaces a default configuration with its own, which logs every task.
        System.setProperty("log4j2.configurationFile", "benchmark-log4j2.properties");
        return SparkSession.builder()
                .master(master)
                .appName("Copse benchmark")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1");
    }
}
