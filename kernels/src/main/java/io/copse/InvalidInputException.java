package io.copse;

import io.copse.kernels.text.BriefText;

/**
 * Something the caller can mend: bad data, a bad param or a damaged model. The message names the column, value or
 * param and the remedy. The command line prints it alone and exits with code 2.
 *
 * @since 0.1.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public class InvalidInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** @since 0.1.0 */
    public InvalidInputException(String message) {
        super(BriefText.of(String.valueOf(message)));
    }

    /** @since 0.1.0 */
    public InvalidInputException(String message, Throwable cause) {
        super(BriefText.of(String.valueOf(message)), cause);
    }
}
