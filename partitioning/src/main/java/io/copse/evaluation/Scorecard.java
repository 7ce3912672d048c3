package io.copse.evaluation;

import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Shard;
import java.io.Serializable;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** The scores of some rows. Those of the parts of a table add up. */
public interface Scorecard<S extends Scorecard<S>> extends Serializable {
    /** A row whose label is NaN or infinite is only counted. */
    S add(Observation row);

    S merge(S other);

    long rows();

    long unlabelled();

    /** The figures under their names in JSON. */
    Map<String, Object> figures();

    /** What the report shows, in the shape that its script reads. The label and the input are names. */
    Map<String, Object> reportData(String label, String input, Model model, IntFunction<Shard> shards);

    /** Makes empty ones, wherever rows are scored. */
    interface Blank<S> extends Supplier<S>, Serializable {}
}
