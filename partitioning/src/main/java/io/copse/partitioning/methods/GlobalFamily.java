package io.copse.partitioning.methods;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.fusion.LatentEstimate;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.function.Supplier;

/** A family that fits one small model to all rows, and can be blended with local experts. */
public interface GlobalFamily {
    Declaration declaration();

    /** A quick, rough fit to some of the sample, which tells whether the real one is worth its time. */
    Sketch sketch(TrainingTable table, Coordinates coordinates, LabelWarp scale, FitContext context);

    GlobalFit fit(TrainingTable table, Coordinates coordinates, LabelWarp scale, Engine engine, FitContext context);

    Predictor read(BinaryReader in, Coordinates coordinates);

    /** The held-out mean squared error, and how much each feature matters. */
    record Sketch(double squaredError, Supplier<double[]> relevance) {}

    /** The relevance says how much each feature matters. */
    record GlobalFit(Predictor predictor, double[] relevance) {}

    /** Answers for standardised labels, whatever scale it was fitted on. Immutable. */
    interface Predictor extends Serializable {
        LatentEstimate estimate(Points encoded, Coordinates coordinates);

        /** Of training rows, each as if its fold had been left out. */
        LatentEstimate heldOut(Block encoded, Coordinates coordinates);

        void write(BinaryWriter out);
    }
}
