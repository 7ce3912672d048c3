package io.copse.kernels.optimize;

import breeze.linalg.DenseVector;
import breeze.linalg.DenseVector$mcD$sp;
import breeze.optimize.DiffFunction;
import breeze.optimize.LBFGS;

/** Breeze's limited-memory estimate of the inverse Hessian, over plain arrays. */
final class Curvature {
    private static final int REMEMBERED_STEPS = 12;

    // Only the optimiser can make an empty history, and it looks at neither argument.
    private LBFGS.ApproximateInverseHessian<DenseVector<Object>> inverseHessian = new LBFGS<>(
                    0, REMEMBERED_STEPS, 0, DenseVector.space_Double())
            .initialHistory((DiffFunction<DenseVector<Object>>) null, null);

    boolean isEmpty() {
        return inverseHessian.historyLength() == 0;
    }

    /** Remembers a step along which the slope rose. */
    void remember(double[] step, double[] gradientChange) {
        inverseHessian = inverseHessian.updated(vector(step), vector(gradientChange));
    }

    double[] descentDirection(double[] gradient) {
        return inverseHessian.$times(vector(gradient)).data$mcD$sp();
    }

    private static DenseVector<Object> vector(double[] values) {
        return new DenseVector$mcD$sp(values);
    }
}
