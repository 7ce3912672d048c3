package io.copse.partitioning.format;

import io.copse.InvalidInputException;
import io.copse.partitioning.files.Location;
import java.io.IOException;
import java.io.Serializable;
import java.util.UUID;

/**
 * Where tasks leave the shards of a model that is being saved. Each attempt has a file of its own, since a duplicate
 * of a task may be killed halfway, or still be writing when the model is published.
 */
public record ShardInbox(Location folder) implements Serializable {
    /** Any task may call this, also more than once. */
    public Receipt write(int index, byte[] shard) throws IOException {
        // Writing would make the folder anew, after its save has ended or on a disk that the driver cannot see.
        if (!folder.exists()) {
            throw notArrived(ModelFolder.shardName(index));
        }
        String name = index + "-" + UUID.randomUUID();
        folder.child(name).write(shard);
        return new Receipt(name, FileDigest.of(shard));
    }

    /** Moves the file of the attempt that counts into the model. */
    void deliver(int index, Receipt receipt, ModelFolder model) throws IOException {
        Location file = folder.child(receipt.name());
        if (!file.exists()) {
            throw notArrived(ModelFolder.shardName(index));
        }
        file.moveTo(model.file(ModelFolder.shardName(index)));
    }

    private InvalidInputException notArrived(String name) {
        return new InvalidInputException("The model was not saved: " + name + " did not arrive in '" + folder.parent()
                + "'. Save to storage that the driver and all executors share.");
    }

    /** What one attempt wrote. */
    public record Receipt(String name, FileDigest digest) implements Serializable {}
}
