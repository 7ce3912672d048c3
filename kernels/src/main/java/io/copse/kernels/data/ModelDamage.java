package io.copse.kernels.data;

import io.copse.InvalidInputException;
import java.util.NoSuchElementException;
import java.util.function.Supplier;

/** What {@link BinaryReader} cannot see: values that are each well-formed, and do not fit together. */
public final class ModelDamage {
    private ModelDamage() {}

    /** Runs work on a saved model's values, and refuses the model if they make it fail. */
    public static <T> T refusedIn(Supplier<T> work) {
        try {
            return work.get();
        } catch (InvalidInputException refusal) {
            throw refusal;
        } catch (ArithmeticException
                | ClassCastException
                | IndexOutOfBoundsException
                | NegativeArraySizeException
                | IllegalArgumentException
                | NoSuchElementException failure) {
            throw new InvalidInputException(
                    "The model is damaged: its values do not fit together (" + failure.getMessage()
                            + "). Restore it from a copy or train it again.",
                    failure);
        }
    }
}
