package io.copse.partitioning.kalman;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.drivers.Drivers;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.statespace.Readout;
import io.copse.kernels.temporal.Covariate;
import io.copse.kernels.temporal.Decomposition;
import io.copse.kernels.temporal.SeriesKernel;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.table.CompositeKey;
import io.copse.partitioning.table.Feature;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The named curves that a prediction is the sum of. */
record Components(Decomposition decomposition, List<String> names) implements Serializable {
    /** Holidays, recurring dates, and what the trees make of the time alone. */
    private static final String CALENDAR = "calendar";

    static Components of(
            Decomposition decomposition, List<SeriesKernel> kernels, SeriesFrame frame, List<Feature> features) {
        Set<String> names = new LinkedHashSet<>(decomposition.names(kernels));
        Drivers drivers = frame.drivers();
        if (drivers != null) {
            drivers.periods().forEach(period -> names.add(decomposition.seasonName(period)));
            names.add(CALENDAR);
        }
        SeriesColumns columns = frame.columns();
        IntStream.range(0, columns.covariates().size())
                .filter(at -> !CompositeKey.isPart(features.get(columns.covariateFeatures()[at]), features))
                .forEach(at -> names.add(columns.covariates().get(at).effectName()));
        return new Components(decomposition, List.copyOf(names));
    }

    static Components read(BinaryReader in) {
        return new Components(in.readName(Decomposition.class), in.readStrings());
    }

    void write(BinaryWriter out) {
        out.writeString(decomposition.name());
        out.writeStrings(names);
    }

    List<Readout.BlockRange> blocksOf(SeriesModel model) {
        return decomposition.parts(model.kernel(), names);
    }

    /** Adds {@link OwnEffects#parts} to a filter's curves, in place. */
    void addEffects(List<LatentGaussians> curves, List<LatentGaussians> parts, SeriesFrame frame) {
        List<String> owners = Stream.concat(
                        Objects.requireNonNull(frame.drivers()).periodsOfParts().stream()
                                .map(decomposition::seasonName),
                        Stream.concat(
                                Stream.of(CALENDAR),
                                frame.columns().covariates().stream().map(Covariate::effectName)))
                .toList();
        for (int part = 0; part < parts.size(); part++) {
            LatentGaussians curve =
                    curves.get(names.indexOf(names.contains(owners.get(part)) ? owners.get(part) : CALENDAR));
            Vectors.addScaled(curve.mean(), 1, parts.get(part).mean());
            Vectors.addScaled(curve.variance(), 1, parts.get(part).variance());
        }
    }
}
