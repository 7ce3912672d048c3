package io.copse.kernels.hierarchical;

import io.copse.kernels.data.Rows;

/** A {@link Node} after the upward pass. */
sealed interface Part permits Part.Remote, LeafPart, BranchPart {

    static Part of(Node node, BaseKernel base, Rows rows, Frame above) {
        if (node instanceof Node.Leaf leaf) {
            return new LeafPart(leaf, base, rows.select(leaf.rows()), above);
        }
        if (node instanceof Node.Branch branch) {
            return new BranchPart(branch, base, rows, above);
        }
        return new Remote(((Node.Remote) node).message());
    }

    Message message();

    /** A subtree of which only the message is known. */
    record Remote(Message message) implements Part {}
}
