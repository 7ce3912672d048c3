package io.copse.kernels.temporal;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.statespace.Dynamics;
import io.copse.kernels.statespace.StateLayout;
import io.copse.kernels.statespace.StateSpaceModel;
import java.util.List;

/** A {@link SeriesKernel} with values for its hyperparameters. */
public final class SeriesModel implements StateSpaceModel.Differentiable {
    /** Of the labels' variance. It keeps the filter's own rounding well below the noise on exact data. */
    static final double LEAST_NOISE_VARIANCE = 1e-8;

    private final SeriesKernel kernel;
    private final double[] parameters;
    private final StateLayout layout;
    private final TermBlock[] blocks;
    private final double freeNoiseVariance;

    /**
     * A component at its parameters, which start at {@code offset}.
     *
     * @param logOrders empty if the basis has no orders
     */
    private record TermBlock(
            TemporalBasis basis,
            Dynamics dynamics,
            int start,
            int size,
            int offset,
            double[] scales,
            double[] logOrders) {}

    SeriesModel(SeriesKernel kernel, double[] parameters) {
        this.kernel = kernel;
        this.parameters = parameters.clone();
        layout = kernel.layout();
        blocks = new TermBlock[layout.blockCount()];
        int offset = 0;
        for (int block = 0; block < blocks.length; block++) {
            Component component = kernel.components().get(block);
            blocks[block] = block(component, layout.start(block), parameters, offset);
            offset += component.parameterCount();
        }
        freeNoiseVariance = Math.exp(2 * parameters[offset]);
    }

    public static SeriesModel read(BinaryReader in, List<Covariate> covariates) {
        SeriesKernel kernel = SeriesKernel.read(in, covariates);
        return kernel.at(in.readDoubles(kernel.parameterCount()));
    }

    public void write(BinaryWriter out) {
        kernel.write(out);
        out.writeDoubles(parameters);
    }

    public SeriesKernel kernel() {
        return kernel;
    }

    public double[] parameters() {
        return parameters.clone();
    }

    @Override
    public StateLayout layout() {
        return layout;
    }

    @Override
    public void transition(int block, double gap, double[] matrix) {
        blocks[block].dynamics.transition(gap, matrix);
    }

    @Override
    public void loading(Points points, int row, double[] loading) {
        for (TermBlock block : blocks) {
            if (block.basis instanceof TemporalBasis.One) {
                loading[block.start] = block.scales[0];
                continue;
            }
            // The functions' values are written side by side, then moved apart to the first state of each copy.
            block.basis.evaluate(points, row, loading, block.start);
            for (int function = block.scales.length - 1; function >= 0; function--) {
                double value = loading[block.start + function];
                loading[block.start + function] = 0;
                loading[block.start + function * block.size] = value * block.scales[function];
            }
        }
    }

    @Override
    public double noiseVariance() {
        return LEAST_NOISE_VARIANCE + freeNoiseVariance;
    }

    @Override
    public void addTransitionGradient(int index, double gap, double[] byMatrix, double[] gradient) {
        TermBlock block = blocks[index];
        block.dynamics.addGradient(gap, byMatrix, gradient, block.offset + (block.logOrders.length > 0 ? 2 : 1));
    }

    @Override
    public void addLoadingGradient(double[] loading, double[] byLoading, double[] gradient) {
        for (TermBlock block : blocks) {
            for (int function = 0; function < block.scales.length; function++) {
                int state = block.start + function * block.size;
                double byLogScale = loading[state] * byLoading[state];
                gradient[block.offset] += byLogScale;
                if (block.logOrders.length > 0) {
                    gradient[block.offset + 1] -= byLogScale * block.logOrders[function];
                }
            }
        }
    }

    @Override
    public void addNoiseGradient(double byNoiseVariance, double[] gradient) {
        gradient[parameters.length - 1] += 2 * freeNoiseVariance * byNoiseVariance;
    }

    private static TermBlock block(Component component, int start, double[] parameters, int offset) {
        TemporalBasis basis = component.basis();
        double[] scales = new double[basis.count()];
        double[] logOrders = new double[basis.hasOrders() ? scales.length : 0];
        for (int function = 0; function < scales.length; function++) {
            double logScale = parameters[offset];
            if (logOrders.length > 0) {
                logOrders[function] = Math.log(basis.order(function));
                logScale -= parameters[offset + 1] * logOrders[function];
            }
            scales[function] = Math.exp(logScale);
        }
        Dynamics dynamics = component.dynamics(parameters, offset);
        return new TermBlock(basis, dynamics, start, dynamics.size(), offset, scales, logOrders);
    }
}
