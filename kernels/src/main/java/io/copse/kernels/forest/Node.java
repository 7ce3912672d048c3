package io.copse.kernels.forest;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A node of a tree that a chain is still changing. */
final class Node {
    /** One step of the way from the root. */
    record Turn(Rule rule, boolean left) {}

    record Fork(Rule rule, Node left, Node right) {}

    private final List<Turn> path;
    private @Nullable Fork fork;

    /** While this node is a leaf, its name in the {@link LeafSpace}. */
    int slot;

    private Node(List<Turn> path) {
        this.path = path;
    }

    static Node root(int slot) {
        Node root = new Node(List.of());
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
    void split(Rule rule, int leftSlot, int rightSlot) {
        fork = new Fork(rule, child(new Turn(rule, true), leftSlot), child(new Turn(rule, false), rightSlot));
    }

    void becomeLeaf(int leafSlot) {
        fork = null;
        slot = leafSlot;
    }

    boolean isParentOf(Node node) {
        return fork != null && (fork.left.equals(node) || fork.right.equals(node));
    }

    /** The wanted nodes from this one down, each before its children and the left before the right. */
    List<Node> find(Predicate<Node> wanted) {
        List<Node> found = new ArrayList<>();
        collect(wanted, found);
        return found;
    }

    private void collect(Predicate<Node> wanted, List<Node> found) {
        if (wanted.test(this)) {
            found.add(this);
        }
        if (!isLeaf()) {
            fork().left.collect(wanted, found);
            fork().right.collect(wanted, found);
        }
    }

    private Node child(Turn turn, int childSlot) {
        List<Turn> longer = new ArrayList<>(path);
        longer.add(turn);
        Node child = new Node(longer);
        child.slot = childSlot;
        return child;
    }
}
