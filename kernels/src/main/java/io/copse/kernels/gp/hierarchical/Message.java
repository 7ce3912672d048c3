package io.copse.kernels.gp.hierarchical;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.linalg.Matrix;
import java.io.Serializable;
import java.util.Arrays;

/**
 * All that a subtree's rows say about the whitened values w at its parent's landmarks: their negative log likelihood is
 * {@code loss - pull'w + w' precision w / 2}.
 *
 * @param precision a symmetric matrix, column after column
 */
public record Message(double[] precision, double[] pull, double loss) implements Serializable {

    static Message read(BinaryReader in, int landmarks) {
        return new Message(in.readDoubles(landmarks * landmarks), in.readDoubles(landmarks), in.readDouble());
    }

    void write(BinaryWriter out) {
        out.writeDoubles(precision);
        out.writeDoubles(pull);
        out.writeDouble(loss);
    }

    Message plus(Message other) {
        return new Message(sum(precision, other.precision), sum(pull, other.pull), loss + other.loss);
    }

    Matrix precisionMatrix() {
        return new Matrix(precision.clone(), pull.length, pull.length);
    }

    private static double[] sum(double[] first, double[] second) {
        double[] sum = new double[first.length];
        Arrays.setAll(sum, i -> first[i] + second[i]);
        return sum;
    }
}
