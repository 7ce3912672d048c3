package io.copse.cli.progress;

import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/** Counts the tasks of an engine that runs them eagerly in this JVM, as {@link SparkProgress} counts Spark's. */
public record WatchedEngine(Engine engine, Progress progress) implements Engine {
    @Override
    public int parallelism() {
        return engine.parallelism();
    }

    @Override
    public long bytesPerTask() {
        return engine.bytesPerTask();
    }

    @Override
    public <T extends Serializable> Distributed<T> distribute(List<T> items) {
        return new Watched<>(engine.distribute(items), items.size(), progress);
    }

    @Override
    public <T extends Serializable> Shared<T> share(T value) {
        return engine.share(value);
    }

    @Override
    public void close() {
        engine.close();
    }

    private record Watched<T extends Serializable>(Distributed<T> items, int count, Progress progress)
            implements Distributed<T> {
        @Override
        public <R extends Serializable> Distributed<R> map(Task<T, R> task) {
            return new Watched<>(counting("", task, items::map), count, progress);
        }

        @Override
        public <V extends Serializable, R extends Serializable> Distributed<R> regroup(
                int groups, Task<T, List<Addressed<V>>> scatter, Gather<V, R> gather) {
            try (Progress.Step step = progress.within("", groups)) {
                Gather<V, R> counted = (group, pieces) -> {
                    R result = gather.apply(group, pieces);
                    step.advance(1);
                    return result;
                };
                return new Watched<>(items.regroup(groups, scatter, counted), groups, progress);
            }
        }

        @Override
        public <O extends Serializable, R extends Serializable> Distributed<R> zip(
                Distributed<O> other, Pairing<T, O, R> pairing) {
            return new Watched<>(items.zip(((Watched<O>) other).items, pairing), count, progress);
        }

        @Override
        public Distributed<T> keep() {
            return new Watched<>(items.keep(), count, progress);
        }

        @Override
        public <R extends Serializable> List<R> collect(String description, Task<T, R> task) {
            return counting(description, task, counted -> items.collect(description, counted));
        }

        @Override
        public <R extends Serializable> R reduce(String description, R empty, Task<T, R> task, Merge<R> merge) {
            return counting(description, task, counted -> items.reduce(description, empty, counted, merge));
        }

        private <R, S> S counting(String description, Task<T, R> task, Function<Task<T, R>, S> job) {
            try (Progress.Step step = progress.within(description, count)) {
                return job.apply(item -> {
                    R result = task.apply(item);
                    step.advance(1);
                    return result;
                });
            }
        }
    }
}
