package io.copse.benchmarks;

import org.apache.spark.sql.SparkSession;

/** Quiet Spark sessions on loopback. */
final class Sessions {
    static final int CORES = 2;

    private Sessions() {}

    static SparkSession local() {
        return builder("local[" + CORES + "]").getOrCreate();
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
