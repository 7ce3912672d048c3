package io.copse.kernels.statespace;

import static org.apache.commons.math3.linear.MatrixUtils.createRealIdentityMatrix;

import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * One range once the belief before it is known.
 *
 * @param carry the derivative of the mean after the range by the mean at its start
 * @param score with {@code curvature}, the hindsight at the range's start from its own rows
 */
record Link(
        FilteredState before,
        FilteredState after,
        double logLikelihood,
        RealMatrix carry,
        RealVector score,
        RealMatrix curvature) {

    static Link of(StateSpaceModel model, FilteredState before, RangeMessage message) {
        Filter start = new Filter(model, before);
        start.advanceTo(message.firstTime());
        RealVector mean = new ArrayRealVector(start.mean);
        RealMatrix covariance = matrix(start.covariance);
        RealMatrix information = matrix(message.information());
        RealMatrix sensitivity = matrix(message.sensitivity());

        // Every eigenvalue of I + P J is at least 1, so no pivot needs to be refused.
        LUDecomposition system = new LUDecomposition(
                createRealIdentityMatrix(mean.getDimension()).add(covariance.multiply(information)), 0);
        RealMatrix shrinkage = system.getSolver().getInverse();
        RealMatrix startCovariance = symmetric(system.getSolver().solve(covariance));
        RealVector slope = new ArrayRealVector(message.score()).subtract(information.operate(mean));
        RealVector shift = startCovariance.operate(slope);

        FilteredState end = message.end();
        FilteredState after = new FilteredState(
                end.time(),
                sensitivity
                        .operate(mean.add(shift))
                        .add(new ArrayRealVector(end.mean()))
                        .toArray(),
                symmetric(sensitivity.multiply(startCovariance).multiply(sensitivity.transpose()))
                        .add(matrix(end.covariance()))
                        .getData());
        double atMean = mean.dotProduct(slope.add(new ArrayRealVector(message.score())));
        double logLikelihood =
                message.logLikelihood() + (atMean + slope.dotProduct(shift) - logDeterminant(system)) / 2;
        return new Link(
                before,
                after,
                logLikelihood,
                sensitivity.multiply(shrinkage),
                shrinkage.preMultiply(slope),
                information.multiply(shrinkage));
    }

    /** The message of two neighbouring ranges together, in which the state between them is eliminated. */
    static RangeMessage merge(StateSpaceModel model, RangeMessage earlier, RangeMessage later) {
        Link link = of(model, earlier.end(), later);
        double[][] moved = Squares.copyOf(earlier.sensitivity());
        Transition transition = Transition.of(model);
        if (transition.span(later.firstTime() - earlier.end().time())) {
            transition.applyToRows(moved);
        }
        RealMatrix reach = matrix(moved);
        return new RangeMessage(
                earlier.firstTime(),
                link.after,
                link.carry.multiply(reach).getData(),
                earlier.logLikelihood() + link.logLikelihood,
                reach.preMultiply(link.score)
                        .add(new ArrayRealVector(earlier.score()))
                        .toArray(),
                symmetric(reach.transpose().multiply(link.curvature).multiply(reach))
                        .add(matrix(earlier.information()))
                        .getData());
    }

    /** From the hindsight after the range to that just before its first row. */
    BackwardInformation absorb(BackwardInformation later) {
        RealMatrix carried =
                carry.transpose().multiply(matrix(later.curvature())).multiply(carry);
        return new BackwardInformation(
                score.add(carry.preMultiply(new ArrayRealVector(later.score()))).toArray(),
                symmetric(curvature.add(carried)).getData());
    }

    private static double logDeterminant(LUDecomposition system) {
        RealMatrix upper = system.getU();
        double sum = 0;
        for (int i = 0; i < upper.getRowDimension(); i++) {
            sum += Math.log(Math.abs(upper.getEntry(i, i)));
        }
        return sum;
    }

    private static RealMatrix symmetric(RealMatrix nearly) {
        return nearly.add(nearly.transpose()).scalarMultiply(0.5);
    }

    private static RealMatrix matrix(double[][] rows) {
        return new Array2DRowRealMatrix(rows, false);
    }
}
