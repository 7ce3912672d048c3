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
 */
public record Message(double[] precision, double[] naturalMean, double loss) implements Serializable {

    static Message read(BinaryReader in, int landmarks) {
        return new Message(in.readDoubles(landmarks * landmarks), in.readDoubles(landmarks), in.readDouble());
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
                loss + other.loss);
    }

    Matrix precisionMatrix() {
        return new Matrix(precision.clone(), naturalMean.length, naturalMean.length);
    }
}
