package io.copse.partitioning.engine;

import io.copse.kernels.data.Parallel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Runs tasks on this JVM's threads, eagerly and in memory. */
public final class LocalEngine implements Engine {
    private final int threads;

    public LocalEngine(int threads) {
        this.threads = threads;
    }

    @Override
    public int parallelism() {
        return threads;
    }

    @Override
    public long bytesPerTask() {
        return Runtime.getRuntime().maxMemory() / threads;
    }

    @Override
    public <T extends Serializable> Distributed<T> distribute(List<T> items) {
        return new Items<>(items, threads);
    }

    @Override
    public <T extends Serializable> Shared<T> share(T value) {
        return () -> value;
    }

    @Override
    public void close() {}

    private record Items<T extends Serializable>(List<T> items, int threads) implements Distributed<T> {
        @Override
        public <R extends Serializable> Distributed<R> map(Task<T, R> task) {
            return new Items<>(run(task), threads);
        }

        @Override
        public <V extends Serializable, R extends Serializable> Distributed<R> regroup(
                int groups, Task<T, List<Addressed<V>>> scatter, Gather<V, R> gather) {
            List<List<V>> pieces = new ArrayList<>();
            for (int group = 0; group < groups; group++) {
                pieces.add(new ArrayList<>());
            }
            for (List<Addressed<V>> sent : run(scatter)) {
                sent.forEach(addressed -> pieces.get(addressed.group()).add(addressed.piece()));
            }
            return new Items<>(Parallel.map(threads, groups, group -> gather.apply(group, pieces.get(group))), threads);
        }

        @Override
        public <O extends Serializable, R extends Serializable> Distributed<R> zip(
                Distributed<O> other, Pairing<T, O, R> pairing) {
            List<O> others = ((Items<O>) other).items;
            return new Items<>(
                    Parallel.map(threads, items.size(), at -> pairing.apply(items.get(at), others.get(at))), threads);
        }

        @Override
        public Distributed<T> keep() {
            return this;
        }

        @Override
        public <R extends Serializable> List<R> collect(String description, Task<T, R> task) {
            return run(task);
        }

        @Override
        public <R extends Serializable> R reduce(String description, R empty, Task<T, R> task, Merge<R> merge) {
            return run(task).stream().reduce(empty, merge);
        }

        private <R> List<R> run(Task<T, R> task) {
            return Parallel.map(threads, items.size(), item -> task.apply(items.get(item)));
        }
    }
}
