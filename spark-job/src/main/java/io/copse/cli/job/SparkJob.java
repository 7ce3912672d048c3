package io.copse.cli.job;

import io.copse.cli.input.CsvRows;
import io.copse.cli.input.CsvTable;
import io.copse.cli.input.Field;
import io.copse.cli.input.FrameTable;
import io.copse.cli.input.SparkRows;
import io.copse.cli.input.SparkRows.Original;
import io.copse.cli.input.StackedTable;
import io.copse.cli.input.Table;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.model.Outputs.Packing;
import io.copse.spark.runtime.FittedModel;
import io.copse.spark.runtime.Parcel;
import io.copse.spark.runtime.SparkEngine;
import io.copse.training.TrainedModel;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Works through a table of any size on Spark. */
final class SparkJob extends Job {
    final SparkRows rows;
    private final Table table;

    private SparkJob(Session session, Table table, SparkRows rows) {
        super(session);
        this.table = table;
        this.rows = rows;
    }

    static SparkJob ofCsv(Session session, Location input, CsvOptions options) throws IOException {
        Cluster cluster = session.cluster();
        try (SparkEngine engine = new SparkEngine(cluster.context())) {
            CsvTable table = CsvTable.read(cluster.locate(input.address()), options, engine, session.progress());
            return new SparkJob(session, table, new CsvRows(table, cluster.context()));
        }
    }

    static SparkJob ofFrame(Session session, Supplier<FrameTable> opening) {
        FrameTable table = session.progress().during("Opening the input", opening::get);
        table.describeUnreadable().forEach(session.progress()::warn);
        return new SparkJob(session, table, table);
    }

    @Override
    public Table table() {
        return table;
    }

    @Override
    public Job stacked(StackedTable labels) {
        return new SparkJob(session, labels, labels.over(rows));
    }

    @Override
    <T extends Serializable, R> R withItems(List<Field> fields, Packing<T> packing, String description, Work<T, R> work)
            throws IOException {
        JavaRDD<T> blocks =
                rows.read(fields, Original.NONE).map(SparkRows.Item::values).mapPartitions(packing::apply);
        Cluster cluster = session.cluster();
        return session.progress().during(description, () -> {
            try (SparkEngine engine = new SparkEngine(cluster.context())) {
                return work.on(engine.pin(blocks, true), engine);
            }
        });
    }

    @Override
    void save(TrainedModel trained, ModelFolder target, boolean overwrite) throws IOException {
        SparkSession spark = session.cluster().spark();
        FittedModel fitted = FittedModel.of(spark, trained);
        fitted.save(new ModelSaver(target, overwrite, spark.version()), trained.stage());
        fitted.unpersist();
    }

    @Override
    ScoredRows score(OpenModel model, List<Field> fields, Original form, Outputs outputs, String description) {
        UnseenOnSpark watch = UnseenOnSpark.of(model.model(), session.cluster().context());
        return new SparkScoring(this, model, fields, form, outputs, description, watch);
    }

    @Override
    public List<@Nullable Object[]> values(List<Field> fields) throws IOException {
        return rows.read(fields, Original.NONE).map(item -> new Parcel<>(item.values())).collect().stream()
                .map(Parcel::content)
                .toList();
    }
}
