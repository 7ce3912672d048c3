package io.copse.kernels.covariance;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A covariance function, as a sum of scaled products of factors, and the noise of a row of weight 1. */
public record Kernel(List<ScaledProduct> products, double noiseVariance) implements Serializable {

    public record ScaledProduct(double logVariance, List<Factor> factors) implements Serializable {}

    public static Kernel of(Factor factor, double variance, double noiseVariance) {
        return new Kernel(List.of(new ScaledProduct(Math.log(variance), List.of(factor))), noiseVariance);
    }

    public static Kernel read(BinaryReader in, int dimensions) {
        ScaledProduct[] products = new ScaledProduct[in.readCount(Double.BYTES)];
        for (int index = 0; index < products.length; index++) {
            double logVariance = in.readDouble();
            Factor[] factors = new Factor[in.readCount(Integer.BYTES)];
            in.require(factors.length > 0, "a kernel without factors");
            Arrays.setAll(factors, factor -> Factor.read(in, dimensions));
            products[index] = new ScaledProduct(logVariance, List.of(factors));
        }
        Kernel kernel = new Kernel(List.of(products), in.readDouble());
        in.require(products.length > 0 && kernel.noiseVariance > 0, "a kernel without variance");
        return kernel;
    }

    public void write(BinaryWriter out) {
        out.writeInt(products.size());
        for (ScaledProduct product : products) {
            out.writeDouble(product.logVariance);
            out.writeInt(product.factors.size());
            product.factors.forEach(factor -> factor.write(out));
        }
        out.writeDouble(noiseVariance);
    }

    /** Works out the points' features, from which their covariances follow. */
    public KernelPoints at(Points points) {
        return new KernelPoints(this, points);
    }

    /** For each axis, how fast the function is expected to change along it. With one factor: 1 / length, to scale. */
    public double[] speeds(int dimensions) {
        double[] squares = new double[dimensions];
        for (ScaledProduct product : products) {
            for (Factor factor : product.factors) {
                for (int index = 0; index < factor.axes().length; index++) {
                    squares[factor.axes()[index]] += Math.exp(product.logVariance) * Math.pow(factor.speed(index), 2);
                }
            }
        }
        return Arrays.stream(squares).map(Math::sqrt).toArray();
    }

    /** The same covariances between points whose coordinates have been multiplied by the given factors. */
    public Kernel stretched(double[] stretches) {
        return withFactors(factor -> factor.stretched(stretches));
    }

    /** This kernel with another smoothness, for a kernel of Matérn and linear factors only. */
    public Kernel withForm(Form form) {
        return withFactors(
                factor -> factor.form() == Form.LINEAR ? factor : Factor.of(form, factor.axes(), factor.logLengths()));
    }

    /** The sum of both covariance functions, with this kernel's noise. */
    public Kernel plus(Kernel other) {
        return new Kernel(
                Stream.concat(products.stream(), other.products.stream()).toList(), noiseVariance);
    }

    /** Without the purely linear products, which far rows reveal as well as near ones; unless it has no others. */
    public Kernel localPart() {
        List<ScaledProduct> local = products.stream()
                .filter(product -> product.factors.stream().anyMatch(factor -> factor.form() != Form.LINEAR))
                .toList();
        return local.isEmpty() ? this : new Kernel(local, noiseVariance);
    }

    /** The forms alone, as in "matern32 + rbf * cosine". */
    public String outline() {
        return products.stream()
                .map(product -> product.factors.stream()
                        .map(factor -> factor.form().toString())
                        .collect(Collectors.joining(" * ")))
                .collect(Collectors.joining(" + "));
    }

    /** For each product, its log variance and then its factors' parameters. The noise is not among them. */
    public double[] parameters() {
        return products.stream()
                .flatMapToDouble(product -> DoubleStream.concat(
                        DoubleStream.of(product.logVariance),
                        product.factors.stream().flatMapToDouble(factor -> Arrays.stream(factor.parameters()))))
                .toArray();
    }

    public Kernel with(double[] parameters, double noise) {
        List<ScaledProduct> changed = new ArrayList<>();
        int at = 0;
        for (ScaledProduct product : products) {
            double logVariance = parameters[at++];
            List<Factor> factors = new ArrayList<>();
            for (Factor factor : product.factors) {
                factors.add(factor.with(parameters, at));
                at += factor.parameterCount();
            }
            changed.add(new ScaledProduct(logVariance, factors));
        }
        return new Kernel(changed, noise);
    }

    public Kernel withFactors(UnaryOperator<Factor> change) {
        return new Kernel(
                products.stream()
                        .map(product -> new ScaledProduct(
                                product.logVariance,
                                product.factors.stream().map(change).toList()))
                        .toList(),
                noiseVariance);
    }
}
