package io.copse.kernels.specialist.doublysparse;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A Gaussian belief about a {@link KnotChain}: its prior times a factor for each interval.
 *
 * @param marginals each interval's covariance and mean
 * @param divergence from the prior
 */
public record ChainPosterior(KnotChain chain, double[] marginals, double divergence) {
    /** What is left to know of an innovation, given the state before it: mean {@code shift + gain * state}. */
    private record Innovation(Matrix gain, double[] shift, Matrix covariance) {}

    /** Eliminates the innovations from last to first, and then carries the moments forward. */
    static ChainPosterior of(KnotChain chain, double[] sites) {
        int states = chain.states();
        Innovation[] innovations = new Innovation[chain.intervals()];
        Matrix curvature = Matrix.zeros(states, states);
        double[] naturalMean = new double[states];
        double logNormaliser = 0;
        for (int interval = innovations.length - 1; interval >= 0; interval--) {
            Matrix onward = chain.onward(interval);
            Matrix precision = matrixAt(chain, sites, interval);
            precision.addProduct(1, onward, true, curvature.times(onward), false);
            double[] linear = Vectors.plus(
                    vectorAt(chain, sites, interval), 1, onward.transposed().times(naturalMean));
            Matrix own = precision.block(states, states, states, states);
            own.addBlock(0, 0, Matrix.identity(states));
            Cholesky factor = Cholesky.of(Triangle.of(own));
            Matrix covariance = factor.inverse().toSymmetric();
            Matrix coupling = precision.block(0, states, states, states);
            double[] ownNaturalMean = Arrays.copyOfRange(linear, states, 2 * states);
            double[] shift = factor.solve(ownNaturalMean);
            innovations[interval] =
                    new Innovation(covariance.timesTranspose(coupling).scale(-1), shift, covariance);
            curvature = precision.block(0, 0, states, states);
            curvature.addProduct(1, coupling, false, innovations[interval].gain, false);
            curvature.mirrorUpper();
            naturalMean = Vectors.plus(Arrays.copyOf(linear, states), -1, coupling.times(shift));
            logNormaliser += (Vectors.dot(ownNaturalMean, shift) - factor.logDeterminant()) / 2;
        }
        double[] marginals = forward(chain, innovations);
        double expectedSites = 0;
        for (int interval = 0; interval < innovations.length; interval++) {
            Matrix site = matrixAt(chain, sites, interval);
            double[] mean = vectorAt(chain, marginals, interval);
            expectedSites += Vectors.dot(mean, Vectors.plus(vectorAt(chain, sites, interval), -0.5, site.times(mean)))
                    - Vectors.dot(
                                    site.values(),
                                    matrixAt(chain, marginals, interval).values())
                            / 2;
        }
        return new ChainPosterior(chain, marginals, expectedSites - logNormaliser);
    }

    /** Certain of these innovations, which lie one interval after another. It has no finite divergence. */
    static ChainPosterior at(KnotChain chain, double[] innovations) {
        int states = chain.states();
        Matrix none = Matrix.zeros(states, states);
        return new ChainPosterior(
                chain,
                forward(
                        chain,
                        IntStream.range(0, chain.intervals())
                                .mapToObj(interval -> new Innovation(
                                        none,
                                        Arrays.copyOfRange(innovations, interval * states, (interval + 1) * states),
                                        none))
                                .toArray(Innovation[]::new)),
                Double.POSITIVE_INFINITY);
    }

    static ChainPosterior read(BinaryReader in) {
        KnotChain chain = KnotChain.read(in);
        return new ChainPosterior(chain, in.readDoubles(chain.intervals() * chain.stride()), in.readDouble());
    }

    void write(BinaryWriter out) {
        chain.write(out);
        out.writeDoubles(marginals);
        out.writeDouble(divergence);
    }

    double mean(KnotChain.Conditional at) {
        int from = (at.interval + 1) * chain.stride() - at.weights.length;
        double sum = 0;
        for (int entry = 0; entry < at.weights.length; entry++) {
            sum += at.weights[entry] * marginals[from + entry];
        }
        return sum;
    }

    double variance(KnotChain.Conditional at) {
        int entry = at.interval * chain.stride();
        double sum = 0;
        for (int column = 0; column < at.weights.length; column++) {
            double above = 0;
            for (int row = 0; row < column; row++) {
                above += at.weights[row] * marginals[entry++];
            }
            sum += at.weights[column] * (2 * above + at.weights[column] * marginals[entry++]);
        }
        return at.rest + Math.max(0, sum);
    }

    static double[] vectorAt(KnotChain chain, double[] packed, int interval) {
        int end = (interval + 1) * chain.stride();
        return Arrays.copyOfRange(packed, end - 2 * chain.states(), end);
    }

    private static Matrix matrixAt(KnotChain chain, double[] packed, int interval) {
        int from = interval * chain.stride();
        return new Triangle(
                        Arrays.copyOfRange(packed, from, from + Triangle.start(2 * chain.states())), 2 * chain.states())
                .toSymmetric();
    }

    private static double[] forward(KnotChain chain, Innovation[] innovations) {
        int states = chain.states();
        double[] marginals = new double[chain.intervals() * chain.stride()];
        double[] state = new double[states];
        Matrix spread = Matrix.zeros(states, states);
        for (int interval = 0; interval < innovations.length; interval++) {
            Innovation next = innovations[interval];
            double[] mean = Arrays.copyOf(state, 2 * states);
            System.arraycopy(Vectors.plus(next.shift, 1, next.gain.times(state)), 0, mean, states, states);
            Matrix cross = spread.timesTranspose(next.gain);
            Matrix joint = Matrix.zeros(2 * states, 2 * states);
            joint.addBlock(0, 0, spread);
            joint.addBlock(0, states, cross);
            joint.addBlock(states, states, next.gain.times(cross));
            joint.addBlock(states, states, next.covariance);
            double[] packed = Triangle.of(joint.mirrorUpper()).values();
            System.arraycopy(packed, 0, marginals, interval * chain.stride(), packed.length);
            System.arraycopy(mean, 0, marginals, interval * chain.stride() + packed.length, mean.length);
            Matrix onward = chain.onward(interval);
            state = onward.times(mean);
            spread = onward.times(joint).timesTranspose(onward);
        }
        return marginals;
    }
}
