package io.copse.partitioning.specialist.shared;

import io.copse.InvalidInputException;

/** The refusal of a family whose cost grows exponentially with the number of dimensions. */
public final class FewDimensions {
    private FewDimensions() {}

    public static void require(String family, int dimensions, int most) {
        if (dimensions > most) {
            throw new InvalidInputException("Expert '" + family + "' takes at most " + most + " dimensions, and the"
                    + " features make " + dimensions + " (a category, or a number with missing values, makes several)."
                    + " Choose fewer features, or set expert to matern.");
        }
    }
}
