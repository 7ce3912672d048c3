package io.copse.kernels.specialist.forest;

import static io.copse.kernels.data.Vectors.dot;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.specialist.forest.Overlaps.Halves;
import io.copse.kernels.specialist.forest.Overlaps.SiteSet;
import java.util.Arrays;
import org.apache.commons.math3.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood of a changing forest, through a matrix with a row for each leaf instead of each training row.
 *
 * <p>With leaf indicators F, weights W, m trees and noise s, the labels' covariance is K = F F'/m + s/W. We keep a
 * factor of A = F'W F + m s I, and then a'K^-1 b = (a'W b - (F'W a)' A^-1 (F'W b)) / s for any a and b.
 *
 * <p>Two sibling leaves l and r add (u u' + d d') / 2m to K, where u = l + r and d = l - r. So does their union as one
 * leaf, with d = u. Growing, pruning and changing a rule therefore all do one thing: they swap one contrast d for
 * another. That is a change of rank two, whose effect on the likelihood takes two triangular solves.
 */
final class LeafSpace {
    /**
     * A new arrangement of the sites under one node.
     *
     * @param parts the one or two leaves that would replace {@code first} and {@code second}
     * @param gain how much the log likelihood would rise
     */
    record Move(int tree, int first, int second, SiteSet[] parts, double gain) {}

    private final DistinctInputs sites;
    private final int trees;
    private final Overlaps overlaps;
    private final EditableCholesky factor = new EditableCholesky();
    /** The slot of each row of A. */
    private int[] order;

    private double noise;
    private double[] whitenedLabels = new double[0];

    LeafSpace(DistinctInputs sites, int trees, double noise) {
        this.sites = sites;
        this.trees = trees;
        overlaps = new Overlaps(sites, trees);
        order = new int[trees];
        Arrays.setAll(order, Overlaps::rootSlot);
        setNoise(noise);
    }

    double noise() {
        return noise;
    }

    /** Factorises afresh, so that rounding from earlier moves does not build up. */
    void setNoise(double variance) {
        noise = variance;
        factor.reset(factorise());
        whitenedLabels = whitened(overlaps.of(Overlaps.LABEL));
    }

    /**
     * Weighs replacing two sibling leaves, or one leaf that is named twice.
     *
     * @param rule how to cut their union, or null to leave it whole
     */
    Move propose(int tree, int first, int second, @Nullable SplitRule rule) {
        SiteSet whole = overlaps.union(tree, first, second);
        SiteSet[] parts = {whole};
        double[] added = whole.overlaps();
        if (rule != null) {
            Halves halves = overlaps.cut(whole, rule);
            parts = new SiteSet[] {halves.left(), halves.right()};
            added = Overlaps.plus(halves.left().overlaps(), -1, halves.right().overlaps());
        }
        int sibling = first == second ? 0 : 1;
        double[] removed = Overlaps.plus(overlaps.of(first), -sibling, overlaps.of(second));
        double weight = whole.overlaps()[first] + sibling * whole.overlaps()[second];
        double agreement = added[first] - sibling * added[second];
        return new Move(tree, first, second, parts, gainOfSwap(added, removed, weight, agreement));
    }

    /** Makes a move that was proposed in the present state, and returns the slots of its new leaves. */
    int[] accept(Move move) {
        drop(move.first);
        if (move.second != move.first) {
            drop(move.second);
        }
        int[] slots = overlaps.replace(move.tree, move.first, move.second, move.parts);
        for (int slot : slots) {
            factor.append(inOrder(overlaps.of(slot)), weightOf(slot) + ridge(), ridge());
            order = Arrays.copyOf(order, order.length + 1);
            order[order.length - 1] = slot;
        }
        whitenedLabels = whitened(overlaps.of(Overlaps.LABEL));
        return slots;
    }

    /** Draws the leaves' values from their posterior, and returns the weighted squared error that they leave. */
    double drawSquaredError(RandomGenerator random) {
        double[] shocks = Vectors.of(order.length, leaf -> random.nextGaussian());
        double[] values = factor.backSubstitute(Overlaps.plus(whitenedLabels, Math.sqrt(noise), shocks));
        double unexplained = sites.labelSquares() - dot(whitenedLabels, whitenedLabels);
        return Math.max(0, unexplained + noise * dot(shocks, shocks) - ridge() * dot(values, values));
    }

    /** The posterior mean of each leaf's value, by {@link #positionOf}. */
    double[] leafMeans() {
        return factor.backSubstitute(whitenedLabels.clone());
    }

    /** The posterior covariance of the leaves' values, by {@link #positionOf}. */
    Triangle leafCovariance() {
        Triangle covariance = factorise().inverse();
        Arrays.setAll(covariance.values(), at -> noise * covariance.values()[at]);
        return covariance;
    }

    int positionOf(int slot) {
        int position = 0;
        while (order[position] != slot) {
            position++;
        }
        return position;
    }

    double weightOf(int slot) {
        return overlaps.of(slot)[slot];
    }

    /**
     * Woodbury's identity and the determinant lemma, for K + (a a' - r r') / 2m.
     *
     * @param added F'W a
     * @param removed F'W r
     * @param weight both a'W a and r'W r
     * @param agreement a'W r
     */
    private double gainOfSwap(double[] added, double[] removed, double weight, double agreement) {
        double[] a = whitened(added);
        double[] r = whitened(removed);
        double scale = 2.0 * trees;
        double aa = (weight - dot(a, a)) / noise + scale;
        double rr = (weight - dot(r, r)) / noise - scale;
        double ar = (agreement - dot(a, r)) / noise;
        double ay = (added[Overlaps.LABEL] - dot(a, whitenedLabels)) / noise;
        double ry = (removed[Overlaps.LABEL] - dot(r, whitenedLabels)) / noise;
        double determinant = aa * rr - ar * ar;
        double explained = (rr * ay * ay - 2 * ar * ay * ry + aa * ry * ry) / determinant;
        return (explained - Math.log(-determinant / (scale * scale))) / 2;
    }

    private Cholesky factorise() {
        Triangle matrix = Triangle.zeros(order.length);
        for (int j = 0; j < order.length; j++) {
            System.arraycopy(inOrder(overlaps.of(order[j])), 0, matrix.values(), Triangle.start(j), j + 1);
            matrix.addToDiagonal(j, ridge());
        }
        return Cholesky.of(matrix);
    }

    private void drop(int slot) {
        int position = positionOf(slot);
        factor.remove(position);
        System.arraycopy(order, position + 1, order, position, order.length - position - 1);
        order = Arrays.copyOf(order, order.length - 1);
    }

    private double ridge() {
        return trees * noise;
    }

    private double[] whitened(double[] bySlot) {
        return factor.whiten(inOrder(bySlot));
    }

    private double[] inOrder(double[] bySlot) {
        return Indices.select(bySlot, order);
    }
}
