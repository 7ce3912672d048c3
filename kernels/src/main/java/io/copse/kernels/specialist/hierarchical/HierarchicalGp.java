package io.copse.kernels.specialist.hierarchical;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.Batches;
import io.copse.kernels.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The exact posterior under the kernel of Chen and Stein, "Linear-Cost Covariance Functions for Gaussian Random
 * Fields", and of Chen, Avron and Sindhwani, "Hierarchically Compositional Kernels for Scalable Nonparametric
 * Learning". The papers invert and factorise the covariance matrix by walks over its tree. We read the kernel as a
 * Gaussian model on that tree and pass messages up and beliefs down, which gives the same numbers, and the gradient too.
 *
 * <p>Several outputs share all factors. A posterior then has the means of each in turn, and the loss is that of an average output.
 *
 * <p>Queries must not fall in a remote subtree. Immutable.
 */
public final class HierarchicalGp {
    private final BaseKernel base;
    private final int rowCount;
    private final int outputs;
    private final ConditionedPart root;

    /** For each part, the posterior of its parent's values. */
    private final IdentityHashMap<ConditionedPart, FramePosterior> beliefsAbove = new IdentityHashMap<>();

    /** Throws {@link ArithmeticException} if the kernel is so extreme that no jitter mends one of its matrices. */
    public HierarchicalGp(BaseKernel base, HierarchyNode tree, Rows rows) {
        this.base = base;
        rowCount = rows.count();
        root = ConditionedPart.of(tree, base, rows, Frame.of(base, Points.zeros(0, rows.dimensions())));
        outputs = root.message().outputs();
        passDown(root, FramePosterior.empty(outputs));
    }

    /** What a subtree sends to a parent with the given landmarks. */
    public static Message messageOf(BaseKernel base, HierarchyNode subtree, Rows rows, Points parentLandmarks) {
        return ConditionedPart.of(subtree, base, rows, Frame.of(base, parentLandmarks))
                .message();
    }

    /** The negative log marginal likelihood of all rows, those of remote subtrees included. */
    public double loss() {
        return root.message().loss();
    }

    /**
     * The gradient of the {@link #loss} by the kernel's parameters and, last, by the noise variance. It is a sum over
     * nodes, of which this leaves out the remote ones and those above the given depth.
     */
    public double[] gradient(int fromDepth) {
        double[] gradient = new double[base.kernel().parameters().length + 1];
        addGradient(root, fromDepth, gradient);
        return gradient;
    }

    /** The way to each remote subtree, from the lowest side to the highest. */
    public List<Ancestry> ancestries() {
        List<Ancestry> found = new ArrayList<>();
        addAncestries(root, Ancestry.NONE, found);
        return found;
    }

    public Posterior predict(Points queries) {
        Posterior all = zeros(queries.count());
        predict(root, queries, Indices.range(queries.count()), all);
        return all;
    }

    /** The latent posterior at every row, had that row been left out. */
    public Posterior leaveOneOut() {
        Posterior all = zeros(rowCount);
        beliefsAbove.forEach((part, belief) -> {
            if (part instanceof LeafPart leaf) {
                leaf.leaveOneOut(belief, all);
            }
        });
        return all;
    }

    /** The leaf that each query falls in, numbered from the lowest side. */
    public int[] leavesOf(Points queries) {
        int[] leaves = new int[queries.count()];
        number(root, queries, Indices.range(queries.count()), 0, leaves);
        return leaves;
    }

    /**
     * Joint draws of the function less its posterior mean, a row for each query and a column for each draw. A node's
     * random numbers depend only on the seed and its place in the tree, so tasks that hold different subtrees draw
     * parts of the same fields. The cost is cubic in the queries of one leaf.
     */
    public Matrix drawErrors(Points queries, int draws, long seed) {
        Matrix all = Matrix.zeros(queries.count(), draws);
        draw(root, queries, Indices.range(queries.count()), Matrix.zeros(0, draws), seed, all);
        return all;
    }

    private Posterior zeros(int count) {
        return new Posterior(new double[outputs * count], new double[count], new double[count]);
    }

    private void passDown(ConditionedPart part, FramePosterior above) {
        beliefsAbove.put(part, above);
        if (part instanceof BranchPart branch) {
            FramePosterior own = branch.belief(above);
            passDown(branch.lower(), own);
            passDown(branch.upper(), own);
        }
    }

    private FramePosterior beliefAbove(ConditionedPart part) {
        return Objects.requireNonNull(beliefsAbove.get(part));
    }

    private void addGradient(ConditionedPart part, int levelsToSkip, double[] gradient) {
        if (part instanceof BranchPart branch) {
            if (levelsToSkip <= 0) {
                branch.addGradient(gradient, beliefAbove(part));
            }
            addGradient(branch.lower(), levelsToSkip - 1, gradient);
            addGradient(branch.upper(), levelsToSkip - 1, gradient);
        } else if (part instanceof LeafPart leaf) {
            leaf.addGradient(gradient, beliefAbove(part));
        }
    }

    private static void addAncestries(ConditionedPart part, Ancestry soFar, List<Ancestry> found) {
        if (part instanceof BranchPart branch) {
            HierarchyNode.Branch summary = branch.branch()
                    .over(
                            new HierarchyNode.RemoteNode(branch.lower().message()),
                            new HierarchyNode.RemoteNode(branch.upper().message()));
            addAncestries(branch.lower(), soFar.then(summary, false), found);
            addAncestries(branch.upper(), soFar.then(summary, true), found);
        } else if (part instanceof ConditionedPart.RemotePart) {
            found.add(soFar);
        }
    }

    private void predict(ConditionedPart part, Points queries, int[] asked, Posterior all) {
        if (asked.length == 0) {
            return;
        }
        if (part instanceof BranchPart branch) {
            predict(branch.lower(), queries, side(branch, false, queries, asked), all);
            predict(branch.upper(), queries, side(branch, true, queries, asked), all);
            return;
        }
        Posterior found = Batches.predict(
                queries.select(asked), outputs, batch -> ((LeafPart) part).predict(batch, beliefAbove(part)));
        for (int i = 0; i < asked.length; i++) {
            for (int output = 0; output < outputs; output++) {
                all.mean()[output * queries.count() + asked[i]] = found.mean()[output * asked.length + i];
            }
            all.variance()[asked[i]] = found.variance()[i];
            all.priorVariance()[asked[i]] = found.priorVariance()[i];
        }
    }

    /** Numbers the leaves under a part from {@code first} on, and returns the next number. */
    private static int number(ConditionedPart part, Points queries, int[] asked, int first, int[] leaves) {
        if (part instanceof BranchPart branch) {
            int next = number(branch.lower(), queries, side(branch, false, queries, asked), first, leaves);
            return number(branch.upper(), queries, side(branch, true, queries, asked), next, leaves);
        }
        IntStream.of(asked).forEach(query -> leaves[query] = first);
        return part instanceof LeafPart ? first + 1 : first;
    }

    private static void draw(
            ConditionedPart part, Points queries, int[] asked, Matrix parentErrors, long seed, Matrix all) {
        if (asked.length == 0) {
            return;
        }
        if (part instanceof BranchPart branch) {
            Matrix errors = branch.errors(
                    parentErrors, normals(branch.branch().landmarks().count(), all.columns(), seed));
            draw(branch.lower(), queries, side(branch, false, queries, asked), errors, Hashes.combine(seed, 0), all);
            draw(branch.upper(), queries, side(branch, true, queries, asked), errors, Hashes.combine(seed, 1), all);
            return;
        }
        Matrix errors = ((LeafPart) part)
                .errors(queries.select(asked), parentErrors, normals(asked.length, all.columns(), seed));
        for (int draw = 0; draw < all.columns(); draw++) {
            for (int i = 0; i < asked.length; i++) {
                all.set(asked[i], draw, errors.get(i, draw));
            }
        }
    }

    private static Matrix normals(int count, int draws, long seed) {
        Random random = new Random(seed);
        Matrix normals = Matrix.zeros(count, draws);
        Arrays.setAll(normals.values(), i -> random.nextGaussian());
        return normals;
    }

    private static int[] side(BranchPart part, boolean upper, Points queries, int[] asked) {
        HierarchyNode.Branch branch = part.branch();
        return IntStream.of(asked)
                .filter(query -> (queries.get(query, branch.axis()) > branch.threshold()) == upper)
                .toArray();
    }
}
