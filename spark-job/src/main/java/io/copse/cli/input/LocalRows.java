package io.copse.cli.input;

import io.copse.cli.input.SparkRows.Item;
import io.copse.cli.input.SparkRows.Original;
import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;

/** The rows of a {@link Table} for this JVM's threads. */
public interface LocalRows {
    long rows();

    /** Refuses at once a field that its column does not suit. The form is not {@link Original#CELLS}. */
    Batches read(List<Field> fields, Original form);

    /** One pass over the rows, in the input's order. */
    interface Batches {
        void forEach(int mostRows, Taker taker) throws IOException;
    }

    /** A row of a batch is parsed when it is asked for, so threads can share that work. */
    interface Taker {
        void take(int rows, IntFunction<Item> row) throws IOException;
    }
}
