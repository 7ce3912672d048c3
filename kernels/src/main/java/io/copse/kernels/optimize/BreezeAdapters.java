package io.copse.kernels.optimize;

import breeze.generic.UFunc;
import breeze.linalg.NumericOps;
import breeze.linalg.support.CanCopy;
import breeze.math.MutableInnerProductModule;
import breeze.optimize.DiffFunction;
import io.copse.kernels.data.Vectors;
import java.lang.invoke.LambdaConversionException;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.function.Function;
import scala.Function1;
import scala.Tuple2;

/** The two Scala traits that Breeze's optimiser asks for. */
@SuppressWarnings("unchecked")
final class BreezeAdapters {
    /**
     * Plain arrays as a vector space. Breeze's own vectors take seconds to load, and call whichever BLAS the machine has,
     * whose rounding would make a model depend on the machine.
     */
    static final MutableInnerProductModule<Object, Object> ARRAYS =
            (MutableInnerProductModule<Object, Object>) Proxy.newProxyInstance(
                    BreezeAdapters.class.getClassLoader(),
                    new Class<?>[] {MutableInnerProductModule.class},
                    (space, method, arguments) -> operation(method.getName()));

    private static final MethodHandle NEW_DIFF_FUNCTION = diffFunctionFactory();

    private BreezeAdapters() {}

    static <T> DiffFunction<T> diffFunction(Function<T, Tuple2<Double, T>> valueAndGradient) {
        try {
            return (DiffFunction<T>) NEW_DIFF_FUNCTION.invoke(valueAndGradient);
        } catch (Throwable failed) {
            throw new IllegalStateException(failed);
        }
    }

    /** Java source cannot implement DiffFunction, whose inherited methods differ only in their return types. */
    private static MethodHandle diffFunctionFactory() {
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        MethodType calculate = MethodType.methodType(Tuple2.class, Object.class);
        try {
            return LambdaMetafactory.metafactory(
                            lookup,
                            "calculate",
                            MethodType.methodType(DiffFunction.class, Function.class),
                            calculate,
                            lookup.findVirtual(Function.class, "apply", calculate.generic()),
                            calculate)
                    .getTarget();
        } catch (ReflectiveOperationException | LambdaConversionException failed) {
            throw new IllegalStateException("Breeze's DiffFunction has changed", failed);
        }
    }

    private static Object operation(String name) {
        return switch (name) {
            case "hasOps" -> (Function1<double[], NumericOps<double[]>>) vector -> () -> vector;
            case "copy" -> (CanCopy<double[]>) double[]::clone;
            case "dotVV" -> (UFunc.UImpl2<?, double[], double[], Double>) Vectors::dot;
            case "subVV" ->
                (UFunc.UImpl2<?, double[], double[], double[]>) (left, right) -> Vectors.plus(left, -1, right);
            case "scaleAddVV" -> (UFunc.InPlaceImpl3<?, double[], Double, double[]>) Vectors::addScaled;
            case "mulIntoVS" ->
                (UFunc.InPlaceImpl2<?, double[], Double>)
                        (vector, factor) -> Arrays.setAll(vector, i -> factor * vector[i]);
            default -> throw new UnsupportedOperationException("Breeze's L-BFGS has begun to use " + name);
        };
    }
}
