package io.copse.kernels.specialist.forest;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** The oracle: a plain GP whose kernel counts the trees that put two points in one leaf. */
final class DenseForestGp {
    private final List<ForestNode> trees;
    private final Rows rows;
    private final CholeskyDecomposition factor;
    private final RealVector solvedLabels;

    DenseForestGp(List<ForestNode> trees, double noise, Rows rows) {
        this.trees = trees;
        this.rows = rows;
        RealMatrix covariance = MatrixUtils.createRealMatrix(rows.count(), rows.count());
        for (int row = 0; row < rows.count(); row++) {
            covariance.setRowVector(row, covariances(rows.points(), row));
            covariance.addToEntry(row, row, noise / rows.weights()[row]);
        }
        factor = new CholeskyDecomposition(covariance);
        solvedLabels = factor.getSolver().solve(new ArrayRealVector(rows.labels()));
    }

    static double kernel(List<ForestNode> trees, Points first, int i, Points second, int j) {
        return trees.stream()
                        .filter(tree -> leafOf(tree, first, i).equals(leafOf(tree, second, j)))
                        .count()
                / (double) trees.size();
    }

    /** Without the term that depends only on the number of rows. */
    double logLikelihood() {
        return -(solvedLabels.dotProduct(new ArrayRealVector(rows.labels())) + Math.log(factor.getDeterminant())) / 2;
    }

    double mean(Points queries, int query) {
        return covariances(queries, query).dotProduct(solvedLabels);
    }

    double variance(Points queries, int query) {
        RealVector covariances = covariances(queries, query);
        return 1 - covariances.dotProduct(factor.getSolver().solve(covariances));
    }

    private RealVector covariances(Points points, int point) {
        RealVector covariances = new ArrayRealVector(rows.count());
        for (int row = 0; row < rows.count(); row++) {
            covariances.setEntry(row, kernel(trees, points, point, rows.points(), row));
        }
        return covariances;
    }

    private static ForestNode leafOf(ForestNode node, Points points, int point) {
        if (node.isLeaf()) {
            return node;
        }
        ForestNode.Fork fork = node.fork();
        boolean left = fork.rule().goesLeft(points.get(point, fork.rule().column()));
        return leafOf(left ? fork.left() : fork.right(), points, point);
    }
}
