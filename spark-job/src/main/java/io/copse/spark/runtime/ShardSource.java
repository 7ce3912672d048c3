package io.copse.spark.runtime;

import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.model.Shard;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** How a column function reaches a model on an executor. */
public interface ShardSource extends Serializable {
    Model model();

    Shard shard(int index);

    /** One broadcast, whose open shards all tasks of an executor share. */
    record WholeModel(Broadcast<Parcel<ResidentModel>> whole) implements ShardSource {
        @Override
        public Model model() {
            return whole.value().content().model();
        }

        @Override
        public Shard shard(int index) {
            return whole.value().content().shard(index);
        }
    }

    /** A broadcast for each shard, which only the executors that need it fetch. Rows come sorted, so one stays open. */
    final class Relayed implements ShardSource {
        private static final long serialVersionUID = 1L;

        private final Broadcast<Parcel<Model>> head;
        private final List<Broadcast<Parcel<byte[]>>> shards;
        private transient @Nullable OpenShard opened;

        Relayed(Broadcast<Parcel<Model>> head, List<Broadcast<Parcel<byte[]>>> shards) {
            this.head = head;
            this.shards = shards;
        }

        @Override
        public Model model() {
            return head.value().content();
        }

        @Override
        public Shard shard(int index) {
            OpenShard present = opened;
            if (present == null || present.index != index) {
                present = new OpenShard(
                        index, model().head().open(shards.get(index).value().content()));
                opened = present;
            }
            return present.shard;
        }

        void unpersist() {
            head.unpersist(false);
            shards.forEach(shard -> shard.unpersist(false));
        }

        private record OpenShard(int index, Shard shard) {}
    }
}
