package io.copse.kernels.specialist.hierarchical;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;

/**
 * A branch's whitened values w given its parent's v. Before any row is seen, w ~ N(T v, I - T T'). After the rows below
 * are, w ~ N(offset + gain v, spread spread').
 */
final class BranchPart implements ConditionedPart {
    private final HierarchyNode.Branch branch;
    private final BaseKernel base;
    private final Frame above;
    private final Frame frame;
    private final ConditionedPart lower;
    private final ConditionedPart upper;
    private final Matrix transition;
    private final Matrix offset;
    private final Matrix gain;
    private final Matrix spread;

    /** What the rows below say about T v. */
    private final Matrix precision;

    private final Matrix naturalMean;
    private final double loss;

    BranchPart(HierarchyNode.Branch branch, BaseKernel base, Rows rows, Frame above) {
        this.branch = branch;
        this.base = base;
        this.above = above;
        frame = Frame.of(base, branch.landmarks());
        lower = ConditionedPart.of(branch.lower(), base, rows, frame);
        upper = ConditionedPart.of(branch.upper(), base, rows, frame);
        transition = frame.factor()
                .whitenRows(above.loadingsOf(frame.sites()).transposed())
                .transposed();

        Message below = lower.message().plus(upper.message());
        precision = below.precisionMatrix();
        naturalMean = below.naturalMeans();
        Matrix priorRoot = priorRoot(transition);
        Matrix narrowing = Matrix.identity(frame.size());
        narrowing.addProduct(1, priorRoot, true, precision.times(priorRoot), false);
        Cholesky narrowingFactor = Cholesky.of(Triangle.of(narrowing));
        spread = narrowingFactor.whitenRows(priorRoot);

        Matrix absorbed = precision.times(spread);
        Matrix shift = spread.transposeTimes(naturalMean);
        offset = spread.times(shift);
        gain = transition.copy();
        gain.addProduct(-1, spread, false, absorbed.transposeTimes(transition), false);
        precision.addProduct(-1, absorbed, false, absorbed, true);
        naturalMean.addProduct(-1, absorbed, false, shift, false);
        loss = below.loss()
                + (narrowingFactor.logDeterminant() - Vectors.dot(shift.values(), shift.values()) / below.outputs())
                        / 2;
    }

    @Override
    public Message message() {
        return new Message(
                transition
                        .transposeTimes(precision.times(transition))
                        .mirrorUpper()
                        .values(),
                transition.transposeTimes(naturalMean).values(),
                loss,
                naturalMean.columns());
    }

    HierarchyNode.Branch branch() {
        return branch;
    }

    ConditionedPart lower() {
        return lower;
    }

    ConditionedPart upper() {
        return upper;
    }

    FramePosterior belief(FramePosterior parent) {
        Matrix mean = offset.copy();
        mean.addProduct(1, gain, false, parent.mean(), false);
        Matrix covariance = spread.timesTranspose(spread);
        covariance.addProduct(1, gain.times(parent.covariance()), false, gain, true);
        return new FramePosterior(mean, covariance);
    }

    void addGradient(double[] gradient, FramePosterior parent) {
        Slopes.of(transition, precision, naturalMean, parent)
                .unwhitened(frame)
                .addTo(gradient, base.kernel(), branch.landmarks(), above);
    }

    /** The posterior errors of this branch's values, given its parent's and a standard normal for each landmark. */
    Matrix errors(Matrix parentErrors, Matrix normals) {
        Matrix errors = gain.times(parentErrors);
        errors.addProduct(1, spread, false, normals, false);
        return errors;
    }

    /** R with R R' = I - T T'. */
    private static Matrix priorRoot(Matrix transition) {
        Matrix covariance = Matrix.identity(transition.rows());
        covariance.addProduct(-1, transition, false, transition, true);
        return Cholesky.of(Triangle.of(covariance)).upper().transposed();
    }
}
