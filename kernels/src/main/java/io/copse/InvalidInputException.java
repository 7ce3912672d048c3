package io.copse;

/**
 * Something the caller can mend: bad data, a bad param or a damaged model. The message names the column, value or
 * param and the remedy. The command line prints it alone and exits with code 2.
 */
public class InvalidInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public InvalidInputException(String message) {
        super(message);
    }

    public InvalidInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
