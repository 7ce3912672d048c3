package io.copse.cli.job;

import io.copse.InvalidInputException;
import io.copse.cli.progress.Progress;
import io.copse.cli.progress.SparkProgress;
import io.copse.spark.CopseKryoRegistrator;
import io.copse.spark.runtime.HadoopLocation;
import java.io.IOException;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** A running Spark: the one that spark-submit set up, or one embedded in this JVM. */
final class Cluster {
    static final String MASTER = "spark.master";

    private static final String SERIALIZER = "spark.serializer";
    private static final String LOOPBACK = "127.0.0.1";
    private static final Pattern EMBEDDED_MASTER = Pattern.compile(
            "local(\\[(\\*|[1-9]\\d*)(, *\\d+)?])?|local-cluster\\[ *\\d+, *\\d+, *\\d+ *]|spark://[^ ]+:\\d+");
    private static final Pattern ON_THIS_MACHINE = Pattern.compile("local.*|spark://(localhost|127\\.0\\.0\\.1):\\d+");

    private final boolean startedHere = SparkSession.getDefaultSession().isEmpty();
    private final SparkSession parent;
    private final SparkSession spark;
    private final SparkProgress listener;
    private final Broadcast<SerializableConfiguration> hadoopSettings;

    Cluster(Map<String, String> settings, boolean verbose, Progress progress) {
        SparkConf conf = new SparkConf();
        settings.forEach(conf::set);
        if (!Session.isSubmitted()) {
            embed(conf);
        } else if (!verbose) {
            conf.setIfMissing("spark.log.level", "ERROR");
        }
        if (startedHere && !conf.contains(SERIALIZER)) {
            conf.set(SERIALIZER, KryoSerializer.class.getName())
                    .setIfMissing("spark.kryo.registrator", CopseKryoRegistrator.class.getName())
                    // A task's result must fit this buffer, which grows only on demand. Spark's 64m could refuse a
                    // large shard.
                    .setIfMissing("spark.kryoserializer.buffer.max", "2047m");
        }
        if (conf.get(MASTER, "").matches("local(\\[.*)?")) {
            // The executor is this JVM, which Spark would end before the command could say why.
            conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
        }
        conf.setIfMissing("spark.app.name", "Copse").set("spark.ui.showConsoleProgress", "false");
        parent = SparkSession.builder().config(conf).getOrCreate();
        spark = parent.newSession();
        // Forecasts and row encoders take their settings from the active session.
        SparkSession.setActiveSession(spark);
        // Times mean the same on every machine, and reach Java without passing through its default zone.
        spark.conf().set("spark.sql.session.timeZone", "UTC");
        spark.conf().set("spark.sql.datetime.java8API.enabled", "true");
        spark.conf().set("spark.sql.caseSensitive", "true");
        listener = new SparkProgress(progress);
        spark.sparkContext().addSparkListener(listener);
        hadoopSettings = HadoopLocation.settingsOf(spark);
    }

    SparkSession spark() {
        return spark;
    }

    JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(spark.sparkContext());
    }

    boolean hasTable(String name) {
        try {
            return spark.catalog().tableExists(name);
        } catch (Exception failure) {
            // Spark throws this, undeclared, for a name that it cannot parse or a catalogue that it lacks.
            if (failure instanceof AnalysisException) {
                return false;
            }
            throw failure;
        }
    }

    HadoopLocation locate(String path) throws IOException {
        return HadoopLocation.of(path, hadoopSettings);
    }

    void close() {
        spark.sparkContext().removeSparkListener(listener);
        SparkSession.setActiveSession(parent);
        if (startedHere) {
            parent.stop();
        }
    }

    /** Does what spark-submit would have done, and opens no port to other machines unless the cluster is on them. */
    private static void embed(SparkConf conf) {
        String master = conf.setIfMissing(MASTER, "local[*]").get(MASTER);
        if (!EMBEDDED_MASTER.matcher(master).matches()) {
            throw new InvalidInputException("--master is '" + master + "'; use local[N], spark://HOST:PORT or"
                    + " local-cluster[WORKERS,CORES,MEGABYTES]. For YARN and Kubernetes, use spark-submit.");
        }
        conf.setIfMissing("spark.ui.enabled", "false");
        if (ON_THIS_MACHINE.matcher(master).matches()) {
            conf.setIfMissing("spark.driver.host", LOOPBACK).setIfMissing("spark.driver.bindAddress", LOOPBACK);
        }
        boolean separateExecutors = master.startsWith("local-cluster") || !master.startsWith("local");
        String[] jars = JavaSparkContext.jarOfClass(Cluster.class);
        if (separateExecutors && jars.length > 0) {
            conf.set("spark.jars", conf.contains("spark.jars") ? conf.get("spark.jars") + "," + jars[0] : jars[0]);
        }
        if (master.startsWith("local-cluster")) {
            conf.setIfMissing("spark.executor.memory", master.replaceAll(".*, *(\\d+) *]", "$1m"));
        }
    }
}
