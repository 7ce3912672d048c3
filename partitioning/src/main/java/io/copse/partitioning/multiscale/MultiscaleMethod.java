package io.copse.partitioning.multiscale;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.expert.Pilot;
import io.copse.kernels.expert.Posterior;
import io.copse.kernels.multiscale.MultiscaleGp;
import io.copse.kernels.multiscale.MultiscaleOptions;
import io.copse.kernels.multiscale.MultiscaleSearch;
import io.copse.partitioning.coordinates.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.model.Fit;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Method;
import io.copse.partitioning.multiscale.HashedBlocks.Parted;
import io.copse.partitioning.single.SingleFit;
import io.copse.partitioning.single.SingleGp;
import io.copse.partitioning.single.SingleHead;
import io.copse.partitioning.table.TrainingTable;
import java.util.Set;

/**
 * Learns a basis on the driver from a sample, then improves it with the exact gradient over all rows. A table that is
 * no larger than that sample needs no job at all.
 */
public final class MultiscaleMethod implements Method {
    private static final int DRIVER_ROWS = 8192;

    /** This share of the rows, but about {@link #MOST_HELD_OUT} at most, tells the search when to stop. */
    private static final double HELD_OUT_SHARE = 0.2;

    private static final int MOST_HELD_OUT = 2048;

    /** A smaller table has too few rows both to move the basis and to judge the result. */
    private static final int LEAST_ROWS_TO_HOLD_OUT = 100;

    /** Choosing the best step by the held-out rows flatters them about as much as fitting this many parameters. */
    private static final double TUNED_BY_STOPPING = 6;

    /** Every basis function has two parameters a dimension, and beyond this many no search would settle them. */
    private static final int MOST_DIMENSIONS = 1000;

    @Override
    public Set<String> optionNames() {
        return MultiscaleOptions.NAMES;
    }

    @Override
    public Head read(BinaryReader in) {
        return SingleHead.read(in, Fitted::read);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, Pilot pilot) {
        MultiscaleOptions options = MultiscaleOptions.of(pilot.settings());
        Coordinates coordinates = Coordinates.of(table);
        if (coordinates.dimensions() > MOST_DIMENSIONS) {
            throw new InvalidInputException("Expert 'multiscale' takes at most " + MOST_DIMENSIONS
                    + " dimensions, and these features make " + coordinates.dimensions()
                    + ". Select fewer, or use expert 'tree'.");
        }
        double share = heldOutShare(table);
        Parted sample = Parted.of(table.sample(), coordinates, share);
        MultiscaleSearch search = new MultiscaleSearch(options, sample.heldOut());
        Rows few = sample.fitted()
                .select(Indices.range(Math.min(DRIVER_ROWS, sample.fitted().count())));
        MultiscaleGp gp = search.explore(few, pilot);
        if (few.count() + sample.heldOut().count() == table.rowCount()) {
            gp = gp.conditionedOn(MultiscaleSearch.inMemory(sample.all(), pilot.threads()));
        } else {
            HashedBlocks blocks = new HashedBlocks(table, coordinates, share, engine);
            gp = search.refine(gp, blocks.fittedRows()).conditionedOn(blocks.allRows());
            table.requireSameRows(gp.rows());
        }

        pilot.notes().chose("basis functions", Integer.toString(gp.basisSize()));
        boolean heldOut = sample.heldOut().count() > 0;
        Rows trials = heldOut ? sample.heldOut() : few;
        double tuned = heldOut ? TUNED_BY_STOPPING : gp.kernelParameters();
        double[] relevance = coordinates.sumByFeature(gp.relevance(trials.points()));
        return new SingleFit(new Fitted(coordinates, gp), trials, gp.leaveOneOut(trials), tuned, relevance)
                .finish(coordinates, Fitted::read, engine, pilot);
    }

    /** The sample is itself the rows of lowest hash, so the share is one of the sample's own range of hashes. */
    private static double heldOutShare(TrainingTable table) {
        if (table.rowCount() < LEAST_ROWS_TO_HOLD_OUT) {
            return 0;
        }
        int count =
                (int) Math.min(MOST_HELD_OUT, HELD_OUT_SHARE * table.sample().count());
        return Hashes.uniform(table.sample().hashes()[count]);
    }

    private record Fitted(Coordinates coordinates, MultiscaleGp gp) implements SingleGp {
        static Fitted read(BinaryReader in, Coordinates coordinates) {
            return new Fitted(coordinates, MultiscaleGp.read(in, coordinates.dimensions()));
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
