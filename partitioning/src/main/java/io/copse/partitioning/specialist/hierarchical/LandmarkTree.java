package io.copse.partitioning.specialist.hierarchical;

import io.copse.kernels.data.Points;
import io.copse.kernels.specialist.hierarchical.HierarchyNode;
import io.copse.kernels.specialist.shared.neighbours.Landmarks;
import io.copse.partitioning.kdtree.KdTree;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A KD-tree over distinct points, with landmarks for each of its branches. */
record LandmarkTree(KdTree tree, Points[] landmarks) implements Serializable {

    static LandmarkTree of(KdTree.Cut cut, Points points, int mostLandmarks) {
        KdTree tree = cut.tree();
        Points[] landmarks = new Points[tree.leaves() - 1];
        Arrays.setAll(landmarks, branch -> {
            int[] members = leavesBelow(tree, branch)
                    .flatMap(leaf -> Arrays.stream(cut.members()[leaf]))
                    .sorted()
                    .toArray();
            return Landmarks.among(points.select(members), mostLandmarks);
        });
        return new LandmarkTree(tree, landmarks);
    }

    /** The tree, with the given node in place of each leaf. */
    HierarchyNode over(IntFunction<HierarchyNode> leaves) {
        return landmarks.length == 0 ? leaves.apply(0) : node(0, leaves);
    }

    /** The landmarks of a leaf's parent. There must be more than one leaf. */
    Points landmarksAbove(int leaf) {
        int[] children = tree.children();
        return landmarks[
                IntStream.range(0, children.length)
                                .filter(at -> children[at] == ~leaf)
                                .sum()
                        / 2];
    }

    private HierarchyNode node(int index, IntFunction<HierarchyNode> leaves) {
        return index < 0
                ? leaves.apply(~index)
                : new HierarchyNode.Branch(
                        landmarks[index],
                        tree.dimensions()[index],
                        tree.thresholds()[index],
                        node(tree.children()[2 * index], leaves),
                        node(tree.children()[2 * index + 1], leaves));
    }

    private static IntStream leavesBelow(KdTree tree, int index) {
        return index < 0
                ? IntStream.of(~index)
                : IntStream.concat(
                        leavesBelow(tree, tree.children()[2 * index]),
                        leavesBelow(tree, tree.children()[2 * index + 1]));
    }
}
