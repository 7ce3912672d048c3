package io.copse.cli.job;

import io.copse.cli.output.Draft;
import io.copse.evaluation.Observation;
import io.copse.evaluation.Scorecard;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.table.UnseenCategories;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An input's rows with a model's answers. They are scored as they are used, which is once. */
interface ScoredRows {
    /** Gives the sink a text that has a line for each row, in the input's order. Returns how many there were. */
    long writeLines(RowFunction<String> line, Sink sink) throws IOException;

    <S extends Scorecard<S>> S tally(RowFunction<Observation> observe, Scorecard.Blank<S> blank) throws IOException;

    /** Complete once the rows have been used. */
    UnseenCategories unseen();

    /** One row and its answer. */
    interface ScoredRow {
        /** Of the fields that were read. */
        @Nullable
        Object[] values();

        /** The whole row, in the form that was asked for. */
        @Nullable
        Object original();

        /** If each output is one number. */
        double[] outputs();

        /** The texts that follow those. */
        List<String> remarks();

        /** If the only output is that. */
        PredictiveDistribution distribution();
    }

    /** Runs wherever a row was scored. */
    interface RowFunction<T> extends Function<ScoredRow, T>, Serializable {}

    /** Where lines go. */
    interface Sink {
        void take(Draft.Text lines) throws IOException;
    }
}
