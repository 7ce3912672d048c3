package io.copse.partitioning.engine;

import java.io.Serializable;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/**
 * A lazy collection of large items, such as blocks of rows, spread over executors. Tasks may run again at any time,
 * so they must be deterministic and leave their input unchanged.
 */
public interface Distributed<T extends Serializable> {
    <R extends Serializable> Distributed<R> map(Task<T, R> task);

    /**
     * A shuffle. The result has exactly one item per group, in group order, each made by its own task from the pieces
     * addressed to it: perhaps none, and in no fixed order.
     */
    <V extends Serializable, R extends Serializable> Distributed<R> regroup(
            int groups, Task<T, List<Addressed<V>>> scatter, Gather<V, R> gather);

    /** Pairs the items of two results of {@link #regroup} or {@link Engine#distribute} that have as many, and that this engine made. */
    <O extends Serializable, R extends Serializable> Distributed<R> zip(Distributed<O> other, Pairing<T, O, R> pairing);

    /** Holds the items, in memory or on disk, from their first use until the engine closes. */
    Distributed<T> keep();

    /** Lets go of kept items before the engine closes. They can still be used, at the cost of computing them again. */
    default void release() {}

    /** Runs one job and returns a small result for each item, in item order. The description is shown to the user. */
    <R extends Serializable> List<R> collect(String description, Task<T, R> task);

    /** Runs one job and merges its results, in no fixed order. Only their total reaches the driver. */
    <R extends Serializable> R reduce(String description, R empty, Task<T, R> task, Merge<R> merge);

    /** A piece on its way to a group. */
    record Addressed<V extends Serializable>(int group, V piece) {}

    /** Turns one item into a result. */
    interface Task<T, R> extends Function<T, R>, Serializable {}

    /** Makes a group's item from the group's number and pieces. */
    interface Gather<V, R> extends BiFunction<Integer, List<V>, R>, Serializable {}

    /** Makes one item of two. */
    interface Pairing<T, O, R> extends BiFunction<T, O, R>, Serializable {}

    /** Merges two results; it must be exactly associative and commutative. */
    interface Merge<R> extends BinaryOperator<R>, Serializable {}
}
