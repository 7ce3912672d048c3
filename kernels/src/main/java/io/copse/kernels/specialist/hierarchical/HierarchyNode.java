package io.copse.kernels.specialist.hierarchical;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import java.io.Serializable;

/** The tree that defines a hierarchical kernel. It stays fixed while hyperparameters are learned. */
public sealed interface HierarchyNode extends Serializable {

    /** Reads a whole tree over the given rows. */
    static HierarchyNode read(BinaryReader in, Rows rows) {
        return read(in, rows, 0);
    }

    private static HierarchyNode read(BinaryReader in, Rows rows, int parentLandmarks) {
        int dimensions = rows.dimensions();
        int kind = in.readInt();
        if (kind == Leaf.KIND) {
            return new Leaf(in.readIndices(rows.count()));
        }
        if (kind == RemoteNode.KIND) {
            return new RemoteNode(Message.read(in, parentLandmarks, rows.outputs()));
        }
        in.require(kind == Branch.KIND, "a tree node of an unknown kind");
        int count = in.readCount(Double.BYTES);
        Points landmarks = new Points(in.readDoubles(count * dimensions), count, dimensions);
        int axis = in.readInt();
        in.require(axis >= 0 && axis < dimensions, "a split on an unknown axis");
        return new Branch(landmarks, axis, in.readDouble(), read(in, rows, count), read(in, rows, count));
    }

    void write(BinaryWriter out);

    /** Rows among which the base kernel holds exactly. */
    record Leaf(int[] rows) implements HierarchyNode {
        private static final int KIND = 0;

        @Override
        public void write(BinaryWriter out) {
            out.writeInt(KIND);
            out.writeInts(rows);
        }
    }

    /** Two subtrees that covary only through the landmarks. A point on the threshold belongs to the lower one. */
    record Branch(Points landmarks, int axis, double threshold, HierarchyNode lower, HierarchyNode upper)
            implements HierarchyNode {
        private static final int KIND = 1;

        @Override
        public void write(BinaryWriter out) {
            out.writeInt(KIND);
            out.writeInt(landmarks.count());
            out.writeDoubles(landmarks.values());
            out.writeInt(axis);
            out.writeDouble(threshold);
            lower.write(out);
            upper.write(out);
        }

        Branch over(HierarchyNode newLower, HierarchyNode newUpper) {
            return new Branch(landmarks, axis, threshold, newLower, newUpper);
        }
    }

    /** A subtree whose rows another task holds. */
    record RemoteNode(Message message) implements HierarchyNode {
        private static final int KIND = 2;

        @Override
        public void write(BinaryWriter out) {
            out.writeInt(KIND);
            message.write(out);
        }
    }
}
