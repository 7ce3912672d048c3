package io.copse.partitioning.engine;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;

/** Where the tasks of one fit run. Closing it releases everything that was kept or shared through it. */
public interface Engine extends AutoCloseable {
    /** How many tasks can run at once. It may shape the work but never the result. */
    int parallelism();

    /** The heap that one running task can count on. */
    long bytesPerTask();

    /** One task per item. */
    <T extends Serializable> Distributed<T> distribute(List<T> items);

    /** Sends a value to each executor once. Tasks may capture the handle. */
    <T extends Serializable> Shared<T> share(T value);

    @Override
    void close();

    /** A value that every task can read. */
    interface Shared<T> extends Supplier<T>, Serializable {}
}
