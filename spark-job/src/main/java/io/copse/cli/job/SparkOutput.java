package io.copse.cli.job;

import io.copse.cli.input.FrameTable;
import io.copse.cli.job.SparkScoring.Scored;
import io.copse.cli.output.Draft;
import io.copse.cli.progress.Progress;
import io.copse.partitioning.model.Outputs;
import io.copse.spark.runtime.Parcel;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Writes rows that Spark scored. Each method returns how many there were. */
record SparkOutput(Session session) {
    /** The driver holds this many lines at a time. */
    private static final int CHUNK_ROWS = 1 << 17;

    long writeParquet(JavaRDD<Scored> scored, StructType cells, Outputs outputs, Destination destination)
            throws IOException {
        StructType schema = cells;
        for (Outputs.OutputColumn column : outputs.columns()) {
            schema = schema.add(
                    column.name(),
                    column.texts().isEmpty() && column.packing() != Outputs.Packing.TEXT
                            ? DataTypes.DoubleType
                            : DataTypes.StringType);
        }
        List<String> texts = outputs.leadingTexts();
        JavaRDD<Row> rows = scored.map(row -> extend((Row) row.original(), row.outputs(), texts, row.remarks()));
        return writeParquet(session.cluster().spark().createDataFrame(rows, schema), destination);
    }

    long writeParquet(Dataset<Row> rows, Destination destination) throws IOException {
        SparkSession spark = session.cluster().spark();
        try (Draft draft = new Draft(session.locate(destination.path()))) {
            rows.write().parquet(draft.location().address());
            draft.publishFolder();
        }
        return FrameTable.ofParquet(spark, session.locate(destination.path())).rowCount();
    }

    /**
     * The lines are shuffled back into the input's order and streamed through the driver, so the output need not be on
     * storage that the executors share.
     */
    long writeLines(JavaRDD<Scored> scored, ScoredRows.RowFunction<String> line, ScoredRows.Sink sink)
            throws IOException {
        JavaPairRDD<Long, String> lines = scored.mapToPair(row -> new Tuple2<>(row.position(), line.apply(row)))
                .persist(StorageLevel.DISK_ONLY());
        try {
            Map<Long, Long> chunks = new HashMap<>();
            lines.keys()
                    .mapPartitions(positions ->
                            List.of(new Parcel<>(countByChunk(positions))).iterator())
                    .collect()
                    .forEach(counts ->
                            counts.content().forEach((chunk, count) -> chunks.merge(chunk, count, Long::sum)));
            long rows = chunks.values().stream().mapToLong(count -> count).sum();
            Iterator<String> ordered = lines.repartitionAndSortWithinPartitions(new ByChunk(chunks.keySet()))
                    .values()
                    .toLocalIterator();
            sink.take(out -> {
                try (Progress.Step step = session.progress().begin("Writing", rows)) {
                    while (ordered.hasNext()) {
                        out.write(ordered.next() + '\n');
                        step.advance(1);
                    }
                }
            });
            return rows;
        } finally {
            lines.unpersist(false);
        }
    }

    @SuppressWarnings("NonApiType") // A parcel needs a type that is serializable.
    private static HashMap<Long, Long> countByChunk(Iterator<Long> positions) {
        HashMap<Long, Long> counts = new HashMap<>();
        positions.forEachRemaining(position -> counts.merge(position / CHUNK_ROWS, 1L, Long::sum));
        return counts;
    }

    private static Row extend(Row original, double[] added, List<String> texts, List<String> remarks) {
        @Nullable Object[] cells = new Object[original.length() + added.length];
        Arrays.setAll(cells, i -> i < original.length() ? original.get(i) : (Object) added[i - original.length()]);
        if (!texts.isEmpty()) {
            cells[original.length()] = texts.get((int) added[0]);
        }
        return RowFactory.create(
                Stream.concat(Arrays.stream(cells), remarks.stream()).toArray());
    }

    /** One partition for each run of consecutive positions, in their order. */
    private static final class ByChunk extends Partitioner {
        private static final long serialVersionUID = 1L;

        private final long[] chunks;

        ByChunk(Set<Long> chunks) {
            this.chunks = chunks.stream().mapToLong(chunk -> chunk).sorted().toArray();
        }

        @Override
        public int numPartitions() {
            return Math.max(1, chunks.length);
        }

        @Override
        public int getPartition(Object position) {
            return Arrays.binarySearch(chunks, (Long) position / CHUNK_ROWS);
        }
    }
}
