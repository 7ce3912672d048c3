package io.copse.partitioning.specialist.shared;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.Batches;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.specialist.shared.variational.BestMean;
import io.copse.kernels.specialist.shared.variational.ErrorScales;
import io.copse.kernels.specialist.shared.variational.InducedGp;
import io.copse.kernels.specialist.shared.variational.InducedSearch;
import io.copse.kernels.specialist.shared.variational.RbfScales;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.Function;

/** A variational GP with its error bars, and the training that all of them share. */
public final class FittedInducedGp implements SingleGp {
    /** The rows at which the mean's slopes give the importances. */
    private static final int SLOPE_ROWS = 256;

    private static final double SLOPE_STEP = 1e-3;

    private final Coordinates coordinates;
    private final InducedGp gp;
    private final ErrorScales errors;
    private final Function<Points, Posterior> posterior;

    private FittedInducedGp(Coordinates coordinates, InducedGp gp, ErrorScales errors) {
        this.coordinates = coordinates;
        this.gp = gp;
        this.errors = errors;
        posterior = gp.posterior();
    }

    /** Reads what follows the GP. */
    public static FittedInducedGp read(InducedGp gp, BinaryReader in, Coordinates coordinates) {
        return new FittedInducedGp(coordinates, gp, ErrorScales.read(in, coordinates.dimensions()));
    }

    /** Searches on a sample, then on all rows if there are more, and lastly fits the mean to every row. */
    public static <G extends InducedGp> Fit train(
            InducedSearch<G> search,
            SingleGp.Reader reader,
            int mostDimensions,
            TrainingTable table,
            Engine engine,
            FitContext context) {
        String expert = context.settings().expert();
        Unused.refuseKernel(expert, context.settings());
        Coordinates coordinates = Coordinates.of(table);
        if (coordinates.dimensions() > mostDimensions) {
            throw new InvalidInputException(
                    "Expert '" + expert + "' takes at most " + mostDimensions + " dimensions, and these features make "
                            + coordinates.dimensions() + ". Select fewer, or use expert 'tree'.");
        }
        SearchRows rows = new SearchRows(table, coordinates);
        G start = search.start(RbfScales.pilot(rows.few(), context.threads()), rows.few());
        G found = search.explore(start, rows.few(), rows.heldOut(), context.threads());
        RowSource all;
        if (rows.allOnDriver()) {
            all = rows.driverRows(context.threads());
        } else {
            HashedBlocks blocks = rows.distribute(engine);
            double growth = (double) (table.rowCount() - rows.heldOut().count())
                    / rows.few().count();
            found = search.refine(found, blocks.fittedRows(), growth, rows.heldOut());
            all = blocks.allRows();
        }
        BestMean mean = BestMean.of(found, all);
        table.requireSameRows(mean.rows());
        InducedGp gp = mean.gp();
        new TreeMap<>(gp.choices()).forEach(context.notes()::chose);
        context.notes().chose("bound per row", String.format(Locale.ROOT, "%.3f", gp.bound(all) / mean.rows()));

        Rows trials = rows.trials();
        Posterior leftOut = mean.leaveOneOut(trials);
        ErrorScales errors = ErrorScales.fit(
                trials, leftOut, Rows.concat(List.of(rows.few(), trials)).points());
        FittedInducedGp fitted = new FittedInducedGp(coordinates, gp, errors);
        HeldOut scored = HeldOut.of(
                trials, LatentEstimate.of(errors.apply(leftOut, trials.points(), gp.scales()), errors.noise(), 0));
        return new SingleHead(coordinates, reader)
                .fit(
                        fitted,
                        Validation.afterTuning(
                                scored, rows.tunedOnTrials(gp.scales().logs().length)),
                        coordinates.sumByFeature(fitted.squaredSlopes(trials.points())),
                        engine,
                        context);
    }

    @Override
    public Posterior predict(Points encoded) {
        Points points = coordinates.ofQueries(encoded);
        return errors.apply(Batches.predict(points, posterior), points, gp.scales());
    }

    @Override
    public double noiseVariance() {
        return errors.noise();
    }

    @Override
    public void write(BinaryWriter out) {
        gp.write(out);
        errors.write(out);
    }

    /** For each coordinate, the sum over some of the points of the mean's squared slope. */
    private double[] squaredSlopes(Points points) {
        int[] some = Indices.range(Math.min(SLOPE_ROWS, points.count()));
        double[] means = posterior.apply(points.select(some)).mean();
        return Vectors.of(points.dimensions(), axis -> {
            Points moved = points.select(some);
            Arrays.stream(some).forEach(point -> moved.set(point, axis, moved.get(point, axis) + SLOPE_STEP));
            double[] changes = Vectors.plus(posterior.apply(moved).mean(), -1, means);
            return Vectors.dot(changes, changes) / (SLOPE_STEP * SLOPE_STEP);
        });
    }
}
