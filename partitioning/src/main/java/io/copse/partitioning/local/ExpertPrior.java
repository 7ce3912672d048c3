package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.ExactExpert;
import io.copse.kernels.gp.Expert;
import io.copse.kernels.gp.ReadyExpert;
import io.copse.kernels.gp.SideBySide;
import io.copse.kernels.gp.TrainedExpert;
import java.io.Serializable;

/** What the experts of one family share. Immutable. */
public interface ExpertPrior extends Serializable {
    /**
     * Moves points to the family's own coordinates, in which Euclidean distance reflects how much each feature matters.
     * Cells are cut there, and experts see only these coordinates. Each point is moved independently of the others.
     */
    Points embed(Points points);

    /** How much each feature of the pilot sample matters: not negative, on any scale. */
    double[] relevance();

    CellShape shape();

    /** The same experts, as they are asked for the correlations of joint samples. */
    default ExpertPrior forJointSamples() {
        return this;
    }

    /** Whether the experts' variance rises smoothly away from the rows, so that far from them their view should count. */
    default boolean knowsDistance() {
        return false;
    }

    /** Whether a cell keeps silent about its neighbours' queries that lie outside the box of its rows, since its variance would not show that. */
    default boolean answersOnlyAmongItsRows() {
        return false;
    }

    /** A member's weight falls by a factor e for each so manieth of a nat by which its loss per row exceeds the best member's. */
    default double sharpness() {
        return 0;
    }

    /** About how many hyperparameters the pilot fitted to the rows, which leaving one row out does not undo. */
    default int tunedParameters() {
        return 0;
    }

    /** Roughly the most memory that fitting one expert to this many rows takes. */
    long bytesToFit(int rows);

    /**
     * Fits one member of a cell's ensemble.
     *
     * @param rows at least one row, embedded: the cell's own rows, then those it borrows, roughly the nearest first. They have several outputs only in a family that takes classes.
     * @param examined only so many of the first rows will be left out
     */
    TrainedExpert fit(Rows rows, int examined, int member, long seed);

    /** Rebuilds an expert's exact posterior from the rows it was fitted to and what {@link TrainedExpert#write} wrote. */
    Expert read(Rows rows, BinaryReader in);

    /** Whether {@link #open} finds the posterior saved, and so takes little time and memory. */
    default boolean savesPosterior() {
        return false;
    }

    /** As {@link #read}, for the form that answers queries. */
    default ReadyExpert open(Rows rows, BinaryReader in) {
        return SideBySide.open(rows, output -> new ExactExpert(read(output, in)));
    }

    void write(BinaryWriter out);
}
