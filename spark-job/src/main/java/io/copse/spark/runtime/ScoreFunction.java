package io.copse.spark.runtime;

import io.copse.kernels.data.Points;
import io.copse.partitioning.table.QueryEncoder;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;

/** The column function: from a struct of features to a struct of all outputs, by one solve. */
final class ScoreFunction implements Serializable {
    private static final long serialVersionUID = 1L;

    private final ShardSource source;
    private final RowReader reader;
    private final OutputRows outputs;

    private transient @Nullable QueryEncoder encoder;

    /** A filter on an output makes Spark ask for a row twice in succession. */
    private transient @Nullable Answered last;

    ScoreFunction(ShardSource source, RowReader reader, OutputRows outputs) {
        this.source = source;
        this.reader = reader;
        this.outputs = outputs;
    }

    int route(Row features) {
        return source.model().head().route(encode(features))[0];
    }

    Row answer(Row features) {
        Points query = encode(features);
        Answered known = last;
        if (known == null || !Arrays.equals(known.query.values(), query.values())) {
            Object[] values = new Object[outputs.outputs().columns().size()];
            outputs.fill(values, outputs.answer(source.model(), query, source::shard), 0);
            known = new Answered(query, RowFactory.create(values));
            last = known;
        }
        return known.outputs;
    }

    private Points encode(Row features) {
        QueryEncoder own = encoder != null ? encoder : source.model().encoder();
        encoder = own;
        return reader.encodeAll(List.of(features), own);
    }

    private record Answered(Points query, Row outputs) {}
}
