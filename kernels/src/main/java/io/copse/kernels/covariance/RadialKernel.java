package io.copse.kernels.covariance;

import io.copse.kernels.data.Points;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A kernel that is one function of distance, with or without a linear term on the same axes, as the default ones are.
 *
 * @param rates for each axis, 1 over its length scale, or 0
 * @param slopeVariances for each axis, the linear term's prior variance, or 0
 */
public record RadialKernel(Form form, double variance, double[] rates, double[] slopeVariances) {
    /** Empty for a kernel of another shape. */
    public static Optional<RadialKernel> of(Kernel kernel, int dimensions) {
        List<Kernel.ScaledProduct> local = kernel.localPart().products();
        Factor radial = local.get(0).factors().get(0);
        if (local.size() > 1
                || (radial.form() != Form.RBF && radial.form().matern().isEmpty())
                || kernel.products().stream()
                        .anyMatch(product -> product.factors().size() > 1)) {
            return Optional.empty();
        }
        double[] rates = new double[dimensions];
        double[] slopeVariances = new double[dimensions];
        for (Kernel.ScaledProduct product : kernel.products()) {
            Factor factor = product.factors().get(0);
            for (int index = 0; index < factor.axes().length; index++) {
                int axis = factor.axes()[index];
                if (factor.form() == Form.LINEAR) {
                    slopeVariances[axis] += Math.exp(product.logVariance() - 2 * factor.logLengths()[index]);
                } else {
                    rates[axis] = factor.speed(index);
                }
            }
        }
        return IntStream.range(0, dimensions).anyMatch(axis -> slopeVariances[axis] > 0 && rates[axis] == 0)
                ? Optional.empty()
                : Optional.of(
                        new RadialKernel(radial.form(), Math.exp(local.get(0).logVariance()), rates, slopeVariances));
    }

    public double priorVariance(Points points, int point) {
        double sum = variance;
        for (int axis = 0; axis < slopeVariances.length; axis++) {
            sum += slopeVariances[axis] * points.get(point, axis) * points.get(point, axis);
        }
        return sum;
    }

    public boolean hasTrend() {
        return Arrays.stream(slopeVariances).anyMatch(slope -> slope > 0);
    }
}
