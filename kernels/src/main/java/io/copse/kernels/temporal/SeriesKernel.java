package io.copse.kernels.temporal;

import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.statespace.StateLayout;
import java.util.ArrayList;
import java.util.List;

/**
 * The structure of one series' model, without its hyperparameters: the components of a kernel in time, then those of the
 * covariates. The parameters are those of each component in turn, and last the logarithm of the noise's deviation.
 */
public final class SeriesKernel {
    /** Each basis of an effect is multiplied by as many harmonics, up to a few, as keep it within this many states. */
    private static final int CYCLIC_STATES = 16;

    private static final int MOST_CYCLIC_HARMONICS = 3;

    private final KernelSpec spec;
    private final List<Covariate> covariates;

    /** The period over which effects vary, or 0. */
    private final double cycle;

    private final List<Effect> effects;
    private final List<Component> components;
    private final StateLayout layout;

    private SeriesKernel(KernelSpec spec, List<Covariate> covariates, List<Effect> effects, double cycle) {
        this.spec = spec;
        this.covariates = covariates;
        this.cycle = cycle;
        this.effects = effects;
        components = Terms.components(spec);
        for (Effect effect : effects) {
            String name = covariates.get(effect.coordinate() - 1).effectName();
            components.add(new Component(name, List.of(), effect));
            int harmonics = Math.min(MOST_CYCLIC_HARMONICS, CYCLIC_STATES / (2 * effect.count()));
            if (cycle > 0 && harmonics > 0) {
                components.add(new Component(
                        name, List.of(), new TemporalBasis.ProductBasis(effect, new Season(cycle, harmonics, 0))));
            }
        }
        layout = new StateLayout(components.stream()
                .map(component -> new StateLayout.DiagonalBlock(
                        component.size(), component.basis().count()))
                .toList());
        Terms.requireAffordable(layout.states(), spec);
    }

    /** The covariates' effects are scaled to the given points. */
    public static SeriesKernel of(KernelSpec spec, List<Covariate> covariates, Points points) {
        return new SeriesKernel(spec, covariates, effects(covariates, points), 0);
    }

    SeriesKernel scaledTo(Points points) {
        return new SeriesKernel(spec, covariates, effects(covariates, points), cycle);
    }

    SeriesKernel withEffectsVaryingOver(double period) {
        return new SeriesKernel(spec, covariates, effects, period);
    }

    static List<Effect> effects(List<Covariate> covariates, Points points) {
        List<Effect> effects = new ArrayList<>();
        for (int index = 0; index < covariates.size(); index++) {
            effects.addAll(Effect.of(covariates.get(index), points, index + 1));
        }
        return effects;
    }

    static SeriesKernel read(BinaryReader in, List<Covariate> covariates) {
        KernelSpec spec = KernelSpec.parse(in.readString());
        List<Effect> effects = new ArrayList<>();
        for (int index = 0; index < covariates.size(); index++) {
            effects.addAll(Effect.read(covariates.get(index), index + 1, in));
        }
        return new SeriesKernel(spec, covariates, effects, in.readDouble());
    }

    void write(BinaryWriter out) {
        out.writeString(spec.toString());
        effects.forEach(effect -> effect.write(out));
        out.writeDouble(cycle);
    }

    public KernelSpec spec() {
        return spec;
    }

    public SeriesModel at(double[] parameters) {
        return new SeriesModel(this, parameters);
    }

    /** The distinct periods of its seasons. */
    public List<Double> periods() {
        return components.stream()
                .filter(component -> component.basis() instanceof Season)
                .map(component -> ((Season) component.basis()).period())
                .distinct()
                .toList();
    }

    int parameterCount() {
        return 1 + components.stream().mapToInt(Component::parameterCount).sum();
    }

    /** One per block of the layout. */
    List<Component> components() {
        return components;
    }

    StateLayout layout() {
        return layout;
    }
}
