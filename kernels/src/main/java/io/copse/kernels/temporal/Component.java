package io.copse.kernels.temporal;

import java.util.List;
import java.util.stream.Stream;

/**
 * One summand of a kernel: the functions of a basis, each with an independent coefficient whose kernel is the product of
 * the factors. Its parameters are the logarithm of its scale, the power by which that falls with a function's order (if
 * the basis has orders), and then those of the factors.
 */
record Component(String name, List<Factor> factors, Basis basis) {
    Component times(Component other) {
        Basis product = basis instanceof Basis.One
                ? other.basis
                : other.basis instanceof Basis.One ? basis : new Basis.Product(basis, other.basis);
        List<Factor> all =
                Stream.concat(factors.stream(), other.factors.stream()).toList();
        return new Component(name + "_" + other.name, all, product);
    }

    /** Whether it belongs to a covariate. */
    boolean isEffect() {
        return (basis instanceof Basis.Product product ? product.left() : basis) instanceof Effect;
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
                + factors.stream().mapToInt(Factor::parameterCount).sum();
    }

    /** For parameters that start, with those of the scale, at {@code offset}. */
    Dynamics dynamics(double[] parameters, int offset) {
        Dynamics product = new Constant();
        int at = offset + scaleParameterCount();
        for (Factor factor : factors) {
            Dynamics next = factor.at(parameters, at);
            product = product instanceof Constant ? next : new Kronecker(product, next);
            at += factor.parameterCount();
        }
        return product;
    }
}
