package io.copse.partitioning.specialist.multiscale;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.specialist.multiscale.MultiscaleGp;
import io.copse.kernels.specialist.multiscale.MultiscaleOptions;
import io.copse.kernels.specialist.multiscale.MultiscaleSearch;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.HashedBlocks;
import io.copse.partitioning.specialist.shared.SearchRows;
import io.copse.partitioning.specialist.shared.SingleGp;
import io.copse.partitioning.specialist.shared.SingleHead;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;

/**
 * Learns a basis on the driver from a sample, then improves it with the exact gradient over all rows. A table that is
 * no larger than that sample needs no job at all.
 */
public final class MultiscaleMethod implements Method {

    /** Every basis function has two parameters a dimension, and beyond this many no search would settle them. */
    private static final int MOST_DIMENSIONS = 1000;

    private static final ExpertOption<Integer> BASIS =
            ExpertOption.whole("basis", 50, 1, 500, "the most basis functions");
    private static final ExpertOption<String> WIDTHS =
            ExpertOption.choice("widths", List.of("free", "tied"), "tied widths make the model FITC");
    private static final ExpertOption<Integer> EVALUATIONS =
            ExpertOption.whole("evaluations", 400, 4, 100_000, "steps of the search on a sample");
    private static final ExpertOption<Integer> PASSES =
            ExpertOption.whole("passes", 100, 0, 100_000, "steps of the search on all rows");

    @Override
    public Declaration declaration() {
        return Declaration.of(
                "multiscale", "a model of kilobytes that holds no training rows", BASIS, WIDTHS, EVALUATIONS, PASSES);
    }

    @Override
    public Head read(BinaryReader in) {
        return SingleHead.read(in, FittedMultiscale::read);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        Settings settings = context.settings();
        MultiscaleOptions options = new MultiscaleOptions(
                BASIS.in(settings), WIDTHS.in(settings).equals("tied"), EVALUATIONS.in(settings), PASSES.in(settings));
        Coordinates coordinates = Coordinates.of(table);
        if (coordinates.dimensions() > MOST_DIMENSIONS) {
            throw new InvalidInputException("Expert 'multiscale' takes at most " + MOST_DIMENSIONS
                    + " dimensions, and these features make " + coordinates.dimensions()
                    + ". Select fewer, or use expert 'tree'.");
        }
        SearchRows rows = new SearchRows(table, coordinates);
        MultiscaleSearch search = new MultiscaleSearch(options, rows.heldOut());
        MultiscaleGp gp = search.explore(rows.few(), context.threads());
        if (rows.allOnDriver()) {
            gp = gp.conditionedOn(rows.driverRows(context.threads()));
        } else {
            HashedBlocks blocks = rows.distribute(engine);
            gp = search.refine(gp, blocks.fittedRows()).conditionedOn(blocks.allRows());
            table.requireSameRows(gp.rows());
        }

        context.notes().chose("basis functions", Integer.toString(gp.basisSize()));
        Rows trials = rows.trials();
        double tuned = rows.tunedOnTrials(gp.kernelParameters());
        double[] relevance = coordinates.sumByFeature(gp.relevance(trials.points()));
        HeldOut leftOut = HeldOut.of(trials, LatentEstimate.of(gp.leaveOneOut(trials), gp.noiseVariance(), 0));
        return new SingleHead(coordinates, FittedMultiscale::read)
                .fit(
                        new FittedMultiscale(coordinates, gp),
                        Validation.afterTuning(leftOut, tuned),
                        relevance,
                        engine,
                        context);
    }

    private record FittedMultiscale(Coordinates coordinates, MultiscaleGp gp) implements SingleGp {
        static FittedMultiscale read(BinaryReader in, Coordinates coordinates) {
            return new FittedMultiscale(coordinates, MultiscaleGp.read(in, coordinates.dimensions()));
        }

        @Override
        public void write(BinaryWriter out) {
            gp.write(out);
        }

        @Override
        public Posterior predict(Points encoded) {
            return gp.predict(coordinates.ofQueries(encoded));
        }

        @Override
        public double noiseVariance() {
            return gp.noiseVariance();
        }
    }
}
