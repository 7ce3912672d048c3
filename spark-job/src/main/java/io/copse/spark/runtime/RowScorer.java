package io.copse.spark.runtime;

import io.copse.kernels.data.Points;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.catalyst.expressions.GenericRowWithSchema;
import org.apache.spark.sql.types.StructType;

/**
 * Scores a task's rows in batches, in their order.
 * @param schema of the result
 * @param inputWidth how many columns pass through
 *
 */
record RowScorer(RowReader reader, OutputRows outputs, StructType schema, int inputWidth, int batchRows)
        implements Serializable {

    private static final int MOST_ROUTED_ROWS = 8192;

    /** The rows with the output columns added. */
    Iterator<Row> score(Iterator<Row> rows, Model model, IntFunction<Shard> shards) {
        return inBatches(rows, model, batchRows, (batch, queries) -> {
            Model.Answers answers = outputs.answer(model, queries, shards);
            return index -> {
                Object[] values = widened(batch.get(index), schema.size());
                outputs.fill(values, answers, index);
                // With the schema, since Spark may hand these very rows to the user's next function.
                return new GenericRowWithSchema(values, schema);
            };
        });
    }

    /** The rows with one column added: the shard that answers them. */
    Iterator<Row> route(Iterator<Row> rows, Model model) {
        return inBatches(rows, model, Math.min(batchRows, MOST_ROUTED_ROWS), (batch, queries) -> {
            int[] shards = model.head().route(queries);
            return index -> {
                Object[] values = widened(batch.get(index), inputWidth + 1);
                values[inputWidth] = shards[index];
                return RowFactory.create(values);
            };
        });
    }

    private Iterator<Row> inBatches(
            Iterator<Row> rows, Model model, int size, BiFunction<List<Row>, Points, IntFunction<Row>> work) {
        return new Iterator<>() {
            private Iterator<Row> ready = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                while (!ready.hasNext() && rows.hasNext()) {
                    List<Row> batch = nextBatch(rows, size);
                    ready = IntStream.range(0, batch.size())
                            .mapToObj(work.apply(batch, reader.encodeAll(batch, model.encoder())))
                            .iterator();
                }
                return ready.hasNext();
            }

            @Override
            public Row next() {
                boolean unused = hasNext();
                return ready.next();
            }
        };
    }

    private static List<Row> nextBatch(Iterator<Row> rows, int size) {
        List<Row> batch = new ArrayList<>();
        while (batch.size() < size && rows.hasNext()) {
            batch.add(rows.next());
        }
        return batch;
    }

    private Object[] widened(Row row, int width) {
        Object[] values = new Object[width];
        for (int column = 0; column < inputWidth; column++) {
            values[column] = row.get(column);
        }
        return values;
    }
}
