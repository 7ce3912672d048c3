package io.copse.kernels.specialist.hierarchical;

import io.copse.kernels.data.Rows;

/** A {@link HierarchyNode} after the upward pass. */
sealed interface ConditionedPart permits ConditionedPart.RemotePart, LeafPart, BranchPart {

    static ConditionedPart of(HierarchyNode node, BaseKernel base, Rows rows, Frame above) {
        if (node instanceof HierarchyNode.Leaf leaf) {
            return new LeafPart(leaf, base, rows.select(leaf.rows()), above);
        }
        if (node instanceof HierarchyNode.Branch branch) {
            return new BranchPart(branch, base, rows, above);
        }
        return new RemotePart(((HierarchyNode.RemoteNode) node).message());
    }

    Message message();

    /** A subtree of which only the message is known. */
    record RemotePart(Message message) implements ConditionedPart {}
}
