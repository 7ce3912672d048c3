package io.copse.kernels.temporal;

import io.copse.kernels.statespace.Dynamics;
import java.util.List;
import java.util.stream.Stream;

/**
 * One summand of a kernel: the functions of a basis, each with an independent coefficient whose kernel is the product of
 * the factors. Its parameters are the logarithm of its scale, the power by which that falls with a function's order (if
 * the basis has orders), and then those of the factors.
 */
record Component(String name, List<TemporalFactor> factors, TemporalBasis basis) {
    Component times(Component other) {
        TemporalBasis product = basis instanceof TemporalBasis.One
                ? other.basis
                : other.basis instanceof TemporalBasis.One ? basis : new TemporalBasis.ProductBasis(basis, other.basis);
        List<TemporalFactor> all =
                Stream.concat(factors.stream(), other.factors.stream()).toList();
        return new Component(name + "_" + other.name, all, product);
    }

    /** Whether it is one factor alone, which holds the series' level. */
    boolean isTrend() {
        return basis instanceof TemporalBasis.One
                && factors.size() == 1
                && factors.get(0).kind().isTrend();
    }

    /** Whether it belongs to a covariate. */
    boolean isEffect() {
        return (basis instanceof TemporalBasis.ProductBasis product ? product.left() : basis) instanceof Effect;
    }

    /** The states of one coefficient. */
    int size() {
        return factors.stream().mapToInt(factor -> factor.kind().states).reduce(1, Math::multiplyExact);
    }

    int states() {
        return size() * basis.count();
    }

    int scaleParameterCount() {
        return basis.hasOrders() ? 2 : 1;
    }

    int parameterCount() {
        return scaleParameterCount()
                + factors.stream().mapToInt(TemporalFactor::parameterCount).sum();
    }

    /** For parameters that start, with those of the scale, at {@code offset}. */
    Dynamics dynamics(double[] parameters, int offset) {
        Dynamics product = new Constant();
        int at = offset + scaleParameterCount();
        for (TemporalFactor factor : factors) {
            Dynamics next = factor.at(parameters, at);
            product = product instanceof Constant ? next : new Kronecker(product, next);
            at += factor.parameterCount();
        }
        return product;
    }
}
