package io.copse.cli.report;

import java.io.Serializable;
import java.util.Map;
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

    /** Makes empty ones, wherever rows are scored. */
    interface Blank<S> extends Supplier<S>, Serializable {}
}
