package io.copse.kernels.specialist.hierarchical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Form;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.SpatialOracle;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.shared.neighbours.Landmarks;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class HierarchicalGpTest {
    private static final double VARIANCE = 1.3;
    private static final double[] LENGTHS = {0.3, 0.5};
    private static final double NOISE = 0.05;
    private static final double LANDMARK_NOISE = 1e-8;
    private static final BaseKernel BASE = new BaseKernel(
            Kernel.of(
                    Factor.of(
                            Form.MATERN32,
                            new int[] {0, 1},
                            Arrays.stream(LENGTHS).map(Math::log).toArray()),
                    VARIANCE,
                    NOISE),
            LANDMARK_NOISE);

    private static final Rows ROWS = SpatialOracle.rows(150, 2, 1);
    private static final Points QUERIES = SpatialOracle.uniform(30, 2, 2);
    private static final HierarchyNode.Branch TREE =
            (HierarchyNode.Branch) grow(Indices.range(ROWS.count()), 0, points -> Landmarks.among(points, 9));

    /** Splits a little off centre, so that leaves lie at different depths. */
    private static HierarchyNode grow(int[] members, int axis, UnaryOperator<Points> landmarks) {
        if (members.length <= 25) {
            return new HierarchyNode.Leaf(members);
        }
        Points points = ROWS.points().select(members);
        int[] sorted = Indices.select(members, Indices.ascending(points.column(axis)));
        int lower = 2 * members.length / 5;
        return new HierarchyNode.Branch(
                landmarks.apply(points),
                axis,
                ROWS.points().get(sorted[lower - 1], axis),
                grow(Arrays.copyOf(sorted, lower), 1 - axis, landmarks),
                grow(Arrays.copyOfRange(sorted, lower, sorted.length), 1 - axis, landmarks));
    }

    private static double matern(double[] x, double[] z) {
        double r = Math.sqrt(3) * Math.hypot((x[0] - z[0]) / LENGTHS[0], (x[1] - z[1]) / LENGTHS[1]);
        return VARIANCE * (1 + r) * Math.exp(-r);
    }

    private static HierarchyNode childOf(HierarchyNode.Branch branch, double[] x) {
        return x[branch.axis()] > branch.threshold() ? branch.upper() : branch.lower();
    }

    private static RealMatrix cross(double[][] points, HierarchyNode.Branch branch) {
        return SpatialOracle.between(HierarchicalGpTest::matern, points, SpatialOracle.arrays(branch.landmarks()));
    }

    /** The kernel entry by entry, as its papers define it. */
    private static final class Definition {
        private final IdentityHashMap<HierarchyNode, RealMatrix> inverses = new IdentityHashMap<>();
        private final Map<List<Object>, RealMatrix> known = new HashMap<>();

        double covariance(HierarchyNode node, double[] x, double[] z) {
            if (!(node instanceof HierarchyNode.Branch branch)) {
                return matern(x, z);
            }
            return childOf(branch, x).equals(childOf(branch, z))
                    ? covariance(childOf(branch, x), x, z)
                    : psi(branch, x)
                            .multiply(inverse(branch))
                            .multiply(psi(branch, z).transpose())
                            .getEntry(0, 0);
        }

        private RealMatrix psi(HierarchyNode.Branch branch, double[] x) {
            RealMatrix psi = known.get(List.of(branch, x));
            if (psi == null) {
                psi = childOf(branch, x) instanceof HierarchyNode.Branch child
                        ? psi(child, x)
                                .multiply(inverse(child))
                                .multiply(cross(SpatialOracle.arrays(child.landmarks()), branch))
                        : cross(new double[][] {x}, branch);
                known.put(List.of(branch, x), psi);
            }
            return psi;
        }

        private RealMatrix inverse(HierarchyNode.Branch branch) {
            return inverses.computeIfAbsent(branch, first -> {
                RealMatrix noise = MatrixUtils.createRealIdentityMatrix(
                                branch.landmarks().count())
                        .scalarMultiply(LANDMARK_NOISE);
                return new LUDecomposition(cross(SpatialOracle.arrays(branch.landmarks()), branch)
                                .add(noise))
                        .getSolver()
                        .getInverse();
            });
        }
    }

    private static SpatialOracle oracleOf(HierarchyNode tree) {
        Definition definition = new Definition();
        return new SpatialOracle((x, z) -> definition.covariance(tree, x, z), ROWS, NOISE, QUERIES);
    }

    private static void assertAgrees(HierarchyNode tree, SpatialOracle oracle) {
        HierarchicalGp gp = new HierarchicalGp(BASE, tree, ROWS);
        assertThat(gp.loss()).isCloseTo(oracle.loss(), within(1e-8));
        oracle.assertPredicts(gp.predict(QUERIES), 1e-9);
        oracle.assertLeavesOut(gp.leaveOneOut(), 1e-9);
    }

    @Test
    void matchesTheDenseDefinition() {
        assertAgrees(TREE, oracleOf(TREE));
    }

    @Test
    void oneLeafIsTheExactGp() {
        assertAgrees(
                new HierarchyNode.Leaf(Indices.range(ROWS.count())),
                new SpatialOracle(HierarchicalGpTest::matern, ROWS, NOISE, QUERIES));
    }

    @Test
    void theSameLandmarksEverywhereAreNystromBetweenLeaves() {
        Points shared = Landmarks.among(ROWS.points(), 9);
        HierarchyNode.Branch tree = (HierarchyNode.Branch) grow(Indices.range(ROWS.count()), 0, points -> shared);
        assertAgrees(tree, oracleOf(tree));

        double[][] corners = {{0.05, 0.05}, {0.95, 0.95}};
        RealMatrix towards = cross(corners, tree);
        RealMatrix nystrom = towards.multiply(MatrixUtils.inverse(cross(SpatialOracle.arrays(shared), tree)))
                .multiply(towards.transpose());
        assertThat(new Definition().covariance(tree, corners[0], corners[1]))
                .isCloseTo(nystrom.getEntry(0, 1), within(1e-6));
    }

    @Test
    void gradientMatchesFiniteDifferences() {
        double[] gradient = new HierarchicalGp(BASE, TREE, ROWS).gradient(0);
        double step = 1e-6;
        for (int parameter = 0; parameter < gradient.length; parameter++) {
            double slope = (lossMoved(parameter, step) - lossMoved(parameter, -step)) / (2 * step);
            assertThat(gradient[parameter]).isCloseTo(slope, within(1e-5 * (1 + Math.abs(slope))));
        }
    }

    private static double lossMoved(int parameter, double step) {
        double[] point = Arrays.copyOf(BASE.kernel().parameters(), 4);
        point[3] = NOISE;
        point[parameter] += step;
        return new HierarchicalGp(BASE.with(BASE.kernel().with(point, point[3])), TREE, ROWS).loss();
    }

    @Test
    void drawsHaveThePosteriorCovariance() {
        int draws = 20_000;
        Matrix errors = new HierarchicalGp(BASE, TREE, ROWS).drawErrors(QUERIES, draws, 3);
        SpatialOracle oracle = oracleOf(TREE);
        double largest = Arrays.stream(Indices.range(QUERIES.count()))
                .mapToDouble(oracle::variance)
                .max()
                .orElseThrow();
        oracle.assertCovariance(errors.timesTranspose(errors).scale(1.0 / draws), 4 * largest / Math.sqrt(draws));
    }

    @Test
    void subtreesThatExchangeMessagesGiveTheNumbersOfTheWholeTree() {
        List<HierarchyNode> subtrees = List.of(TREE.lower(), TREE.upper());
        List<HierarchyNode.RemoteNode> remote = subtrees.stream()
                .map(subtree ->
                        new HierarchyNode.RemoteNode(HierarchicalGp.messageOf(BASE, subtree, ROWS, TREE.landmarks())))
                .toList();
        HierarchicalGp top = new HierarchicalGp(BASE, TREE.over(remote.get(0), remote.get(1)), ROWS);
        HierarchicalGp whole = new HierarchicalGp(BASE, TREE, ROWS);
        double[] gradient = top.gradient(0);
        for (int side = 0; side < 2; side++) {
            HierarchyNode subtree = subtrees.get(side);
            Ancestry ancestry = top.ancestries().get(side);
            HierarchicalGp part = new HierarchicalGp(BASE, ancestry.above(subtree), ROWS);
            double[] share = part.gradient(ancestry.depth());
            Arrays.setAll(gradient, i -> gradient[i] + share[i]);

            double[][] all = SpatialOracle.arrays(QUERIES);
            Points own = QUERIES.select(Arrays.stream(Indices.range(all.length))
                    .filter(query -> childOf(TREE, all[query]).equals(subtree))
                    .toArray());
            assertThat(part.loss()).isEqualTo(whole.loss());
            assertThat(part.predict(own)).usingRecursiveComparison().isEqualTo(whole.predict(own));
            assertThat(part.drawErrors(own, 3, 7).values())
                    .isEqualTo(whole.drawErrors(own, 3, 7).values());
        }
        assertThat(gradient).containsExactly(whole.gradient(0), within(1e-9));
    }

    @Test
    void severalOutputsAreEachTheDenseGpAndShareTheMeanLoss() {
        Rows second = new Rows(
                ROWS.points(),
                Vectors.of(ROWS.count(), row -> ROWS.points().get(row, 0) > 0.4 ? 1 : -1),
                ROWS.weights());
        Rows both = new Rows(
                ROWS.points(),
                Stream.of(ROWS, second)
                        .flatMapToDouble(rows -> Arrays.stream(rows.labels()))
                        .toArray(),
                ROWS.weights());
        HierarchicalGp gp = new HierarchicalGp(BASE, TREE, both);
        Definition definition = new Definition();
        SpatialOracle oracle = new SpatialOracle((x, z) -> definition.covariance(TREE, x, z), second, NOISE, QUERIES);
        UnaryOperator<Posterior> ofSecond = all -> new Posterior(
                Arrays.copyOfRange(all.mean(), all.variance().length, all.mean().length),
                all.variance(),
                all.priorVariance());

        oracle.assertPredicts(ofSecond.apply(gp.predict(QUERIES)), 1e-8);
        oracle.assertLeavesOut(ofSecond.apply(gp.leaveOneOut()), 1e-8);
        HierarchicalGp first = new HierarchicalGp(BASE, TREE, ROWS);
        assertThat(gp.loss()).isCloseTo((first.loss() + oracle.loss()) / 2, within(1e-7));
        assertThat(Vectors.plus(gp.gradient(0), 1, gp.gradient(0)))
                .containsExactly(
                        Vectors.plus(first.gradient(0), 1, new HierarchicalGp(BASE, TREE, second).gradient(0)),
                        within(1e-6));
    }
}
