package io.copse.cli.job;

import io.copse.cli.input.Field;
import io.copse.cli.input.SparkRows;
import io.copse.cli.input.SparkRows.Original;
import io.copse.evaluation.Observation;
import io.copse.evaluation.Scorecard;
import io.copse.kernels.likelihood.Distributions;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.table.UnseenCategories;
import io.copse.spark.runtime.BatchScoring;
import io.copse.spark.runtime.OutputRows;
import io.copse.spark.runtime.Parcel;
import io.copse.spark.runtime.RowReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Brings rows to a model of any size. Columns are named by position, so no name of the user's gets in the way. */
record SparkScoring(
        SparkJob job,
        OpenModel model,
        List<Field> fields,
        Original form,
        Outputs outputs,
        String description,
        UnseenOnSpark watch)
        implements ScoredRows {

    @Override
    public long writeLines(RowFunction<String> line, Sink sink) throws IOException {
        return job.session.progress().during(description, () -> output().writeLines(score(), line, sink));
    }

    long writeParquet(Destination destination) throws IOException {
        return job.session
                .progress()
                .during(
                        description,
                        () -> output().writeParquet(score(), job.rows.cellTypes(fields), outputs, destination));
    }

    @Override
    public <S extends Scorecard<S>> S tally(RowFunction<Observation> observe, Scorecard.Blank<S> blank)
            throws IOException {
        return job.session.progress().during(description, () -> tally(score(), observe, blank));
    }

    @Override
    public UnseenCategories unseen() {
        return watch.total();
    }

    private static <S extends Scorecard<S>> S tally(
            JavaRDD<Scored> scored, RowFunction<Observation> observe, Scorecard.Blank<S> blank) {
        return scored.mapPartitions(rows -> {
                    S scores = blank.get();
                    rows.forEachRemaining(row -> scores.add(observe.apply(row)));
                    return List.of(new Parcel<>(scores)).iterator();
                })
                .fold(
                        new Parcel<>(blank.get()),
                        (first, second) -> new Parcel<>(first.content().merge(second.content())))
                .content();
    }

    private SparkOutput output() {
        return new SparkOutput(job.session);
    }

    /** The result need not be in the input's order. */
    private JavaRDD<Scored> score() throws IOException {
        SparkSession spark = job.session.cluster().spark();
        int features = model.model().features().size();
        int width = fields.size();
        int texts = outputs.textCount();
        StructType schema = new StructType();
        for (int i = 0; i < width; i++) {
            schema = schema.add(
                    "field" + i, SparkRows.typeOf(fields.get(i).feature().type()));
        }
        schema = schema.add("original", form == Original.CELLS ? job.rows.cellTypes(fields) : DataTypes.StringType);
        JavaRDD<Row> rows = watch.watch(job.rows.read(fields, form)).map(item -> {
            @Nullable Object[] cells = Arrays.copyOf(item.values(), width + 1);
            cells[width] = item.original();
            return RowFactory.create(cells);
        });
        Dataset<Row> numbered =
                spark.createDataFrame(rows, schema).withColumn("position", functions.monotonically_increasing_id());
        List<Outputs.OutputColumn> columns = IntStream.range(
                        0, outputs.columns().size())
                .mapToObj(at -> new Outputs.OutputColumn(
                        "output" + at,
                        "",
                        outputs.columns().get(at).packing(),
                        outputs.columns().get(at).statistics()))
                .toList();
        return BatchScoring.transform(
                        numbered,
                        model.on(spark),
                        new RowReader(
                                RowReader.NO_VECTOR,
                                "",
                                0,
                                IntStream.range(0, features).toArray(),
                                model.fieldsIn(job.table()).size() > features ? features : RowReader.NO_WEIGHT),
                        new OutputRows(new Outputs(columns, outputs.needsComponents()), List.of(), 0))
                .javaRDD()
                .map(row -> new Scored(row, width, texts));
    }

    /** A row's fields, its original form, its position, and then its outputs. */
    record Scored(Row row, int width, int texts) implements ScoredRow {
        @Override
        public @Nullable Object[] values() {
            return IntStream.range(0, width).mapToObj(row::get).toArray();
        }

        @Override
        public Object original() {
            return row.get(width);
        }

        /** Rises with the input's order. */
        long position() {
            return row.getLong(width + 1);
        }

        @Override
        public PredictiveDistribution distribution() {
            return Distributions.decode(row.<Vector>getAs(width + 2).toArray()).orElseThrow();
        }

        @Override
        public double[] outputs() {
            return IntStream.range(width + 2, row.length() - texts)
                    .mapToDouble(row::getDouble)
                    .toArray();
        }

        @Override
        public List<String> remarks() {
            return IntStream.range(row.length() - texts, row.length())
                    .mapToObj(row::getString)
                    .toList();
        }
    }
}
