package io.copse.kernels.specialist.lattice;

import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.statespace.MaternDynamics;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** A sum of separable terms, and noise. The paper has one term, which cannot describe both texture and trend. */
public record GridKernel(List<SeparableTerm> terms, double noiseVariance) implements Serializable {
    /**
     * The product of a Matérn kernel along each of two axes.
     *
     * @param order 1, 2 or 3 for Matérn 1/2, 3/2 or 5/2
     */
    public record SeparableTerm(int order, double variance, double firstLength, double secondLength)
            implements Serializable {
        public MaternDynamics along(int axis) {
            return new MaternDynamics(order, axis == 0 ? firstLength : secondLength);
        }
    }

    public static GridKernel read(BinaryReader in) {
        List<SeparableTerm> terms = new ArrayList<>();
        for (int left = in.readCount(Double.BYTES); left > 0; left--) {
            int order = in.readInt();
            in.require(Matern.isOrder(order), "an unknown smoothness");
            terms.add(new SeparableTerm(order, in.readDouble(), in.readDouble(), in.readDouble()));
        }
        return new GridKernel(terms, in.readDouble());
    }

    public void write(BinaryWriter out) {
        out.writeInt(terms.size());
        for (SeparableTerm term : terms) {
            out.writeInt(term.order);
            DoubleStream.of(term.variance, term.firstLength, term.secondLength).forEach(out::writeDouble);
        }
        out.writeDouble(noiseVariance);
    }

    /** Without noise. */
    public double variance() {
        return terms.stream().mapToDouble(SeparableTerm::variance).sum();
    }
}
