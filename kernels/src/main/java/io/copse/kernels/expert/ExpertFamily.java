package io.copse.kernels.expert;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Rows;
import java.util.Set;

/** One kind of local Gaussian process. */
public interface ExpertFamily {
    /** The value of {@code --expert}, which saved models also hold. */
    String name();

    /** The keys of {@link Settings#expertOptions()} that this family reads. */
    default Set<String> optionNames() {
        return Set.of();
    }

    /**
     * Learns what all experts share. Runs on the driver, so its work must be bounded.
     *
     * @param sample at least one row, in a random order fixed by the rows' content and the seed, so that any prefix is
     *     a fair sample. Features are finite and, like the labels, standardised; weights average 1.
     */
    ExpertPrior pilot(Rows sample, Pilot pilot);

    /** Reads what {@link ExpertPrior#write} wrote. */
    ExpertPrior read(BinaryReader in);
}
