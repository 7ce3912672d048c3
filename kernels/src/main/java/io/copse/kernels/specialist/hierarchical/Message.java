package io.copse.kernels.specialist.hierarchical;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.io.Serializable;

/**
 * All that a subtree's rows say about the whitened values w at its parent's landmarks: their negative log likelihood is
 * {@code loss - naturalMean'w + w' precision w / 2}.
 *
 * @param precision a symmetric matrix, column after column
 * @param naturalMean of each output in turn
 * @param loss of an average output
 */
public record Message(double[] precision, double[] naturalMean, double loss, int outputs) implements Serializable {
    /** Of a subtree that has no parent. */
    public static Message ofLoss(double loss, int outputs) {
        return new Message(new double[0], new double[0], loss, outputs);
    }

    static Message read(BinaryReader in, int landmarks, int outputs) {
        return new Message(
                in.readDoubles(landmarks * landmarks), in.readDoubles(landmarks * outputs), in.readDouble(), outputs);
    }

    void write(BinaryWriter out) {
        out.writeDoubles(precision);
        out.writeDoubles(naturalMean);
        out.writeDouble(loss);
    }

    Message plus(Message other) {
        return new Message(
                Vectors.plus(precision, 1, other.precision),
                Vectors.plus(naturalMean, 1, other.naturalMean),
                loss + other.loss,
                outputs);
    }

    Matrix precisionMatrix() {
        return new Matrix(precision.clone(), landmarks(), landmarks());
    }

    Matrix naturalMeans() {
        return new Matrix(naturalMean.clone(), landmarks(), outputs);
    }

    private int landmarks() {
        return naturalMean.length / outputs;
    }
}
