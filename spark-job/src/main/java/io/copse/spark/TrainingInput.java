package io.copse.spark;

import io.copse.InvalidInputException;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.table.BlockBuilder;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.RawValues;
import io.copse.planning.Update;
import io.copse.spark.runtime.Jobs;
import io.copse.spark.runtime.Parcel;
import io.copse.spark.runtime.RowReader;
import io.copse.training.RowLayout;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * A DataFrame as blocks of training rows.
 *
 * @param repeatable whether Spark knows of nothing random in the query
 */
record TrainingInput(RowLayout layout, JavaRDD<RawBlock> blocks, boolean repeatable) {
    private static final int ABSENT = -1;

    /** Checks the schema and returns the positions of the columns that training reads. */
    static int[] positionsIn(StructType schema, ExpertParams params) {
        FeatureColumns features = FeatureColumns.forTraining(params, schema);
        StructField labels = schema.fields()[ColumnLookup.indexOf(schema, params.getLabelCol(), "labelCol")];
        if (labels.dataType() instanceof StringType) {
            throw ColumnLookup.wrongType(
                    labels,
                    "labelCol",
                    "a numeric type, or if it names classes, number them with StringIndexer for GaussianProcessClassifier");
        }
        int label = holdsSeveralLabels(schema, params)
                ? ColumnLookup.indexOf(schema, params.getLabelCol(), "labelCol")
                : ColumnLookup.indexOfNumeric(schema, params.getLabelCol(), "labelCol");
        if (features.positions().anyMatch(position -> position == label)) {
            throw new InvalidInputException("Column '" + params.getLabelCol()
                    + "' is both the label and a feature. Remove it from the features.");
        }
        int group = groupIn(schema, params);
        if (group == label || features.positions().anyMatch(position -> position == group)) {
            throw new InvalidInputException("Column '" + params.getGroupCol()
                    + "' (groupCol) is also the label or a feature. Give it one part only.");
        }
        return IntStream.concat(features.positions(), IntStream.of(label, weightIn(schema, params), group))
                .filter(position -> position != ABSENT)
                .distinct()
                .toArray();
    }

    static TrainingInput of(Dataset<?> dataset, ExpertParams params) {
        if (dataset.isStreaming()) {
            throw new InvalidInputException(
                    "A stream cannot be fitted. Fit a batch DataFrame, then transform the stream.");
        }
        Dataset<Row> needed = ColumnLookup.select(dataset, positionsIn(dataset.schema(), params));
        StructType schema = needed.schema();
        JavaRDD<Row> rows = needed.javaRDD();
        FeatureColumns features = FeatureColumns.forTraining(params, schema);
        int label = ColumnLookup.indexOf(schema, params.getLabelCol(), "labelCol");
        List<Feature> read = features.features(vectorLength(features, rows));
        RowLayout.Builder builder = RowLayout.of(read, Feature.number(params.getLabelCol()))
                .weight(params.getWeightCol())
                .group(params.getGroupCol())
                .hints(features.hints(params))
                .skipInvalid(params.getHandleInvalid().equals("skip"))
                .reading(features.zones());
        if (params instanceof GaussianProcessClassifierParams) {
            builder.numberedClasses(statedClasses(schema.fields()[label]));
        }
        if (holdsSeveralLabels(schema, params)) {
            int length = firstLength(rows, schema, label);
            if (length == 0) {
                throw new InvalidInputException("Column '" + params.getLabelCol()
                        + "' (labelCol) holds an empty vector. Give at least one label.");
            }
            builder.sideBySide(Columns.positions(length));
        }
        RowLayout layout = builder.build();
        Packer packer = new Packer(
                layout, features.reader(read.size()), label, weightIn(schema, params), groupIn(schema, params));
        return new TrainingInput(
                layout,
                rows.mapPartitions(packer::blocksOf),
                needed.queryExecution().analyzed().deterministic());
    }

    /** Further rows for a model, which are read as its queries are. */
    static TrainingInput ofUpdate(Dataset<?> dataset, GaussianProcessParams params, Model model) {
        StructType schema = dataset.schema();
        boolean weighted = model.weights().areUsed() && ColumnLookup.has(schema, params.getWeightCol());
        RowLayout layout = Update.layout(
                model, params.getLabelCol(), weighted, params.getHandleInvalid().equals("skip"));
        Packer packer = new Packer(
                layout,
                FeatureColumns.readerOf(params, dataset, model),
                ColumnLookup.indexOfNumeric(schema, params.getLabelCol(), "labelCol"),
                weighted ? weightIn(schema, params) : ABSENT,
                ABSENT);
        return new TrainingInput(
                layout,
                dataset.toDF().javaRDD().mapPartitions(packer::blocksOf),
                dataset.queryExecution().analyzed().deterministic());
    }

    private static boolean holdsSeveralLabels(StructType schema, ExpertParams params) {
        return params instanceof GaussianProcessParams regression && VectorLabels.areIn(schema, regression);
    }

    /** As the label's metadata has it, or 0. */
    private static int statedClasses(StructField label) {
        return Attribute.fromStructField(label) instanceof NominalAttribute nominal
                        && nominal.getNumValues().isDefined()
                ? (Integer) nominal.getNumValues().get()
                : 0;
    }

    private static int weightIn(StructType schema, ExpertParams params) {
        String name = params.getWeightCol();
        return name.isEmpty() ? ABSENT : ColumnLookup.indexOfNumeric(schema, name, "weightCol");
    }

    private static int groupIn(StructType schema, ExpertParams params) {
        String name = params.getGroupCol();
        return name.isEmpty() ? ABSENT : ColumnLookup.indexOf(schema, name, "groupCol");
    }

    private static int vectorLength(FeatureColumns features, JavaRDD<Row> rows) {
        int position = features.vector();
        if (position == RowReader.NO_VECTOR) {
            return 0;
        }
        if (features.statedVectorLength() >= 0) {
            return Columns.requireFeatureCount(features.statedVectorLength());
        }
        return Columns.requireFeatureCount(firstLength(rows, features.schema(), position));
    }

    private static int firstLength(JavaRDD<Row> rows, StructType schema, int position) {
        JavaRDD<Parcel<Integer>> lengths =
                rows.filter(row -> !row.isNullAt(position)).map(row -> new Parcel<>(RowReader.lengthAt(row, position)));
        List<Parcel<Integer>> first =
                Jobs.run(JavaSparkContext.fromSparkContext(rows.context()), "Reading one row", () -> lengths.take(1));
        if (first.isEmpty()) {
            throw new InvalidInputException("The input has no rows with a vector in column '"
                    + schema.fields()[position].name() + "'. Give at least one to train on.");
        }
        return first.get(0).content();
    }

    private record Packer(RowLayout layout, RowReader reader, int label, int weight, int group)
            implements Serializable {
        Iterator<RawBlock> blocksOf(Iterator<Row> rows) {
            return layout.pack(rows, this::add);
        }

        private void add(Row row, BlockBuilder block) {
            Columns columns = layout.columns();
            String fault = reader.fault(row);
            if (fault.isEmpty() && columns.hasSeveralLabels()) {
                fault = new RowReader(label, columns.label(), columns.labels().size(), new int[0], RowReader.NO_WEIGHT)
                        .fault(row);
            }
            if (!fault.isEmpty()) {
                block.rejectRow(fault);
                return;
            }
            reader.readForTraining(row, block);
            if (group != ABSENT) {
                block.setGroup(RawValues.level(row.get(group)));
            }
            double rowWeight = weight == ABSENT ? 1 : RawValues.numberOrNaN(row.get(weight));
            if (row.get(label) instanceof Vector several) {
                block.endRow(several.toArray(), rowWeight);
            } else {
                block.endRow(block.labelOf(row.get(label)), rowWeight);
            }
        }
    }
}
