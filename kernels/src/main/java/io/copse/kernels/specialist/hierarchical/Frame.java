package io.copse.kernels.specialist.hierarchical;

import io.copse.kernels.covariance.KernelPoints;
import io.copse.kernels.data.Points;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;

/** A branch's landmarks, and the factor that whitens the values at them. Above the root is a frame of none. */
record Frame(Points landmarks, KernelPoints sites, Cholesky factor) {

    static Frame of(BaseKernel base, Points landmarks) {
        KernelPoints sites = base.kernel().at(landmarks);
        Triangle covariance = sites.covariance();
        for (int landmark = 0; landmark < landmarks.count(); landmark++) {
            covariance.addToDiagonal(landmark, base.landmarkNoise());
        }
        return new Frame(landmarks, sites, Cholesky.of(covariance));
    }

    int size() {
        return landmarks.count();
    }

    /** For each of the points, a row of its covariances with the whitened values. */
    Matrix loadingsOf(KernelPoints points) {
        return factor.whitenRows(points.covariance(sites));
    }

    /** Turns a gradient by a matrix whose columns were whitened into that by the plain one, in place. */
    Matrix unwhitenColumns(Matrix gradient) {
        return factor.backSubstituteRows(gradient);
    }

    Matrix unwhitenRows(Matrix gradient) {
        return unwhitenColumns(gradient.transposed()).transposed();
    }
}
