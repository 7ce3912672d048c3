package io.copse.kernels.specialist.additive;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.optimize.Lbfgs;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** The hyperparameters of an additive model, and the knots of its coarse level. */
public final class AdditivePrior implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int EVALUATIONS = 60;

    /** In log likelihood, at the least and for each row. */
    private static final double TOLERANCE = 0.1;

    private static final double TOLERANCE_PER_ROW = 5e-5;

    final List<CurvePrior> curves;
    final double noiseVariance;

    AdditivePrior(List<CurvePrior> curves, double noiseVariance) {
        this.curves = new ArrayList<>(curves);
        this.noiseVariance = noiseVariance;
    }

    /**
     * Learns from rows whose labels are standardised. A missing value is NaN.
     *
     * @param states 1, 2 or 3, for Matérn 1/2, 3/2 or 5/2
     */
    public static AdditivePrior learn(Rows sample, boolean[] categorical, int states) {
        KnotLikelihood likelihood = new KnotLikelihood(sample, categorical, states);
        double tolerance = Math.max(TOLERANCE, TOLERANCE_PER_ROW * sample.count());
        return likelihood.priorAt(Lbfgs.minimize(likelihood, likelihood.start(), EVALUATIONS, tolerance)
                .point());
    }

    static AdditivePrior read(BinaryReader in) {
        List<CurvePrior> curves = new ArrayList<>();
        for (int left = in.readCount(Double.BYTES); left > 0; left--) {
            curves.add(CurvePrior.read(in));
        }
        return new AdditivePrior(curves, in.readDouble());
    }

    void write(BinaryWriter out) {
        out.writeInt(curves.size());
        curves.forEach(curve -> curve.write(out));
        out.writeDouble(noiseVariance);
    }

    /** Where each feature's knots start among all knots, and last their number. */
    int[] knotStarts() {
        int[] starts = new int[curves.size() + 1];
        for (int feature = 0; feature < curves.size(); feature++) {
            starts[feature + 1] = starts[feature] + curves.get(feature).knots().length;
        }
        return starts;
    }
}
