package io.copse.partitioning.methods;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.function.Supplier;

/** A family that fits one small model to all rows, and can be blended with local experts. */
public interface GlobalFamily {
    Declaration declaration();

    /** A quick, rough fit to at most so many rows of the sample, which tells whether the real one is worth its time. */
    Sketch sketch(TrainingTable table, Coordinates coordinates, LabelWarp scale, int rows, FitContext context);

    GlobalFit fit(
            TrainingTable table,
            Coordinates coordinates,
            LabelWarp scale,
            Sketch sketch,
            Engine engine,
            FitContext context);

    /** For a table whose labels are 0 and 1. The predictor's means are then probabilities. */
    GlobalFit fitProbability(TrainingTable table, Coordinates coordinates, Engine engine, FitContext context);

    Predictor read(BinaryReader in, Coordinates coordinates);

    /**
     * What a rough fit showed.
     *
     * @param heldOut its prediction of each of the sample's first rows; NaN for one that was not held out
     * @param steps how long it kept gaining
     * @param relevance how much each feature matters
     */
    record Sketch(double[] heldOut, double squaredError, int steps, Supplier<double[]> relevance) {
        /** Enough rows to tell what the real fit will do. */
        public static final int ROWS = 32_768;
    }

    /** The relevance says how much each feature matters. */
    record GlobalFit(Predictor predictor, double[] relevance) {}

    /** Answers for standardised labels, whatever scale it was fitted on. Immutable. */
    interface Predictor extends Serializable {
        LatentEstimate estimate(Points encoded, Coordinates coordinates);

        /** Of training rows, each as if its fold had been left out. The mean is NaN for a row whose fold never was. */
        LatentEstimate heldOut(Block encoded, Coordinates coordinates);

        void write(BinaryWriter out);
    }
}
