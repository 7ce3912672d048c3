package io.copse.kernels.specialist.forest;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A node of a tree that a chain is still changing. */
final class ForestNode {
    /** One step of the way from the root. */
    record Turn(SplitRule rule, boolean left) {}

    record Fork(SplitRule rule, ForestNode left, ForestNode right) {}

    private final List<Turn> path;
    private @Nullable Fork fork;

    /** While this node is a leaf, its name in the {@link LeafSpace}. */
    int slot;

    private ForestNode(List<Turn> path) {
        this.path = path;
    }

    static ForestNode root(int slot) {
        ForestNode root = new ForestNode(List.of());
        root.slot = slot;
        return root;
    }

    List<Turn> path() {
        return path;
    }

    boolean isLeaf() {
        return fork == null;
    }

    /** Whether both children are leaves. */
    boolean isTwig() {
        return fork != null && fork.left.isLeaf() && fork.right.isLeaf();
    }

    Fork fork() {
        return Objects.requireNonNull(fork);
    }

    /** Gives this node two new leaves, in place of any children it had. */
    void split(SplitRule rule, int leftSlot, int rightSlot) {
        fork = new Fork(rule, child(new Turn(rule, true), leftSlot), child(new Turn(rule, false), rightSlot));
    }

    void becomeLeaf(int leafSlot) {
        fork = null;
        slot = leafSlot;
    }

    boolean isParentOf(ForestNode node) {
        return fork != null && (fork.left.equals(node) || fork.right.equals(node));
    }

    /** The wanted nodes from this one down, each before its children and the left before the right. */
    List<ForestNode> find(Predicate<ForestNode> wanted) {
        List<ForestNode> found = new ArrayList<>();
        collect(wanted, found);
        return found;
    }

    private void collect(Predicate<ForestNode> wanted, List<ForestNode> found) {
        if (wanted.test(this)) {
            found.add(this);
        }
        if (!isLeaf()) {
            fork().left.collect(wanted, found);
            fork().right.collect(wanted, found);
        }
    }

    private ForestNode child(Turn turn, int childSlot) {
        List<Turn> longer = new ArrayList<>(path);
        longer.add(turn);
        ForestNode child = new ForestNode(longer);
        child.slot = childSlot;
        return child;
    }
}
