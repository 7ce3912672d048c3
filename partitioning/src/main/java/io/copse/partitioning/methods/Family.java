package io.copse.partitioning.methods;

import io.copse.kernels.data.BinaryReader;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import java.util.Optional;
import java.util.OptionalDouble;

/** A kind of model that an ensemble can blend. It fits a {@link Target}, answers for held-out rows, and predicts. */
public interface Family {
    Declaration declaration();

    /** As the summary calls it where it is skipped. */
    default String name() {
        return declaration().name();
    }

    /** The rival is the fit of the family that came before it, if there is one. */
    Fitted fit(Target target, Optional<Fit> rival, Engine engine, FitContext context);

    /** Reads what the head of its fit wrote. */
    EncodingHead readMember(BinaryReader in);

    /** The held-out error, in squared units, of a quick, rough fit, if the family has one. */
    default OptionalDouble roughError(Target target, FitContext context) {
        return OptionalDouble.empty();
    }

    /** The head of a family that never saw a large table's holdout, and so can be tried on any of its rows. */
    interface HoldoutHead extends EncodingHead {
        HeldOut heldOut(Block rows);
    }

    /** * What came of a family.
     *
     * @param fit empty if it was not worth its time. Its head is an {@link EncodingHead} that answers as the target says,
     *     and so do its held-out rows, which need no further validation. Only an ensemble's first family may use shards.
     * @param importances what shuffling each feature costs, if the family found that out; zeros if not
     *
     */
    record Fitted(Optional<Fit> fit, double[] importances) {}
}
