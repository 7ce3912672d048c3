package io.copse.cli.job;

import io.copse.TrainingSummary;
import io.copse.cli.input.CsvRows;
import io.copse.cli.input.CsvTable;
import io.copse.cli.input.Field;
import io.copse.cli.input.ParquetTable;
import io.copse.cli.input.SparkRows;
import io.copse.cli.input.SparkRows.Item;
import io.copse.cli.input.SparkRows.Original;
import io.copse.cli.input.StackedTable;
import io.copse.cli.input.Table;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.job.SparkScoring.Scored;
import io.copse.cli.report.Observation;
import io.copse.cli.report.Scorecard;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.table.BlockIterator;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.RawBlock;
import io.copse.spark.runtime.FittedModel;
import io.copse.spark.runtime.Parcel;
import io.copse.spark.runtime.SparkEngine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Works through a table of any size on Spark. */
record SparkJob(Session session, Table table, SparkRows rows) implements Job {
    /** All that the likelihood needs to give a row's distribution. */
    private static final Outputs DISTRIBUTION = new Outputs(
            List.of(new Outputs.OutputColumn("distribution", "", Outputs.Packing.DISTRIBUTION, List.of())), false);

    static SparkJob ofCsv(Session session, Location input, CsvOptions options) throws IOException {
        Cluster cluster = session.cluster();
        try (SparkEngine engine = new SparkEngine(cluster.context())) {
            CsvTable table = CsvTable.read(cluster.locate(input.address()), options, engine, session.progress());
            return new SparkJob(session, table, new CsvRows(table, cluster.context()));
        }
    }

    static SparkJob ofParquet(Session session, Location input) {
        SparkSession spark = session.cluster().spark();
        ParquetTable table = session.progress().during("Opening the input", () -> new ParquetTable(spark, input));
        return new SparkJob(session, table, table);
    }

    @Override
    public Job stacked(StackedTable labels) {
        return new SparkJob(session, labels, labels.over(rows));
    }

    @Override
    public <R> R withBlocks(TrainingPlan plan, String description, Work<R> work) throws IOException {
        Columns columns = plan.columns(table);
        JavaRDD<RawBlock> blocks = rows.read(plan.fields(), Original.NONE)
                .mapPartitions(items -> new BlockIterator<>(columns, items, (row, block) -> block.add(row.values())));
        Cluster cluster = session.cluster();
        return session.progress().during(description, () -> {
            try (SparkEngine engine = new SparkEngine(cluster.context())) {
                return work.on(engine.pin(blocks, true), engine);
            }
        });
    }

    @Override
    public TrainingSummary train(Trainer trainer, TrainingPlan plan, ModelFolder target, boolean overwrite)
            throws IOException {
        SparkSession spark = session.cluster().spark();
        return withBlocks(plan, "Training", (blocks, engine) -> {
            FittedModel fitted = FittedModel.of(spark, trainer.train(plan.columns(table), blocks, engine));
            fitted.save(new ModelSaver(target, overwrite, spark.version()), plan.stage(table));
            fitted.unpersist();
            return fitted.model().summary();
        });
    }

    @Override
    public long predict(OpenModel model, Outputs outputs, Destination destination) throws IOException {
        List<Field> features = model.fieldsIn(table);
        boolean parquet = destination.isParquet();
        StructType cells = rows.cellTypes(features);
        UnseenOnSpark unseen =
                UnseenOnSpark.of(model.model().features(), session.cluster().context());
        JavaRDD<Item> items = unseen.watch(rows.read(features, parquet ? Original.CELLS : Original.TEXT));
        long written = session.progress().during("Predicting", () -> {
            SparkOutput output = new SparkOutput(session, outputs, destination);
            JavaRDD<Scored> scored = score(model, items, parquet ? cells : DataTypes.StringType, outputs);
            return parquet ? output.writeParquet(scored, cells) : output.writeCsv(scored, table.csvFormat());
        });
        unseen.report(session.progress());
        return written;
    }

    @Override
    public <S extends Scorecard<S>> S evaluate(OpenModel model, Field label, Scorecard.Blank<S> blank)
            throws IOException {
        List<Field> fields = new ArrayList<>(model.fieldsIn(table));
        int width = fields.size();
        fields.add(label);
        List<Feature> features = model.model().features();
        Labels labels = new Labels(model.model().classes());
        UnseenOnSpark unseen = UnseenOnSpark.of(features, session.cluster().context());
        JavaRDD<Item> labelled = unseen.watch(rows.read(fields, Original.NONE))
                .map(item -> new Item(item.values(), labels.of(item.values()[width])));
        S evaluation = session.progress()
                .during(
                        "Evaluating",
                        () -> score(model, labelled, DataTypes.DoubleType, DISTRIBUTION)
                                .mapPartitions(scored -> List.of(new Parcel<>(evaluate(scored, features, blank.get())))
                                        .iterator())
                                .fold(
                                        new Parcel<>(blank.get()),
                                        (first, second) ->
                                                new Parcel<>(first.content().merge(second.content())))
                                .content());
        unseen.report(session.progress());
        return evaluation;
    }

    @Override
    public List<@Nullable Object[]> values(List<Field> fields) throws IOException {
        return rows.read(fields, Original.NONE).map(item -> new Parcel<>(item.values())).collect().stream()
                .map(Parcel::content)
                .toList();
    }

    private static <S extends Scorecard<S>> S evaluate(Iterator<Scored> scored, List<Feature> features, S evaluation) {
        QueryEncoder encoder = new QueryEncoder(features);
        scored.forEachRemaining(row -> evaluation.add(new Observation(
                Vectors.of(features.size(), i -> encoder.encode(i, row.row().get(i))),
                row.original(Double.class),
                row.distribution())));
        return evaluation;
    }

    private JavaRDD<Scored> score(OpenModel model, JavaRDD<Item> items, DataType original, Outputs outputs)
            throws IOException {
        return SparkScoring.score(session.cluster().spark(), model, model.fieldsIn(table), items, original, outputs);
    }
}
