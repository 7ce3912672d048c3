package io.copse.kernels.specialist.hierarchical;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** The way from the root to one subtree, with a message in place of everything off that way. */
public record Ancestry(List<Ancestor> steps) implements Serializable {
    public static final Ancestry NONE = new Ancestry(List.of());

    /** A branch whose children are both remote, and the side on which the way goes on. */
    public record Ancestor(HierarchyNode.Branch branch, boolean upper) implements Serializable {}

    /** A small tree on which the subtree has the same posterior as it has in the whole one. */
    public HierarchyNode above(HierarchyNode subtree) {
        HierarchyNode tree = subtree;
        for (int depth = steps.size() - 1; depth >= 0; depth--) {
            HierarchyNode.Branch branch = steps.get(depth).branch;
            tree = steps.get(depth).upper ? branch.over(branch.lower(), tree) : branch.over(tree, branch.upper());
        }
        return tree;
    }

    public int depth() {
        return steps.size();
    }

    Ancestry then(HierarchyNode.Branch branch, boolean upper) {
        return new Ancestry(Stream.concat(steps.stream(), Stream.of(new Ancestor(branch, upper)))
                .toList());
    }
}
