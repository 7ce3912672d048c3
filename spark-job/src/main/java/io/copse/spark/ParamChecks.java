package io.copse.spark;

import io.copse.InvalidInputException;
import io.copse.partitioning.settings.Suggestions;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import scala.Function1;
import scala.runtime.AbstractFunction1;

/** Validators for params. They throw rather than answer false, since Spark's own message offers no remedy. */
final class ParamChecks {
    private ParamChecks() {}

    static Function1<String, Object> oneOf(String param, List<String> choices) {
        return new Check<>(value -> {
            if (!choices.contains(value)) {
                throw new InvalidInputException(
                        "Param " + param + " cannot be '" + value + "'. " + Suggestions.hint(value, choices));
            }
        });
    }

    static Function1<Object, Object> fromZeroTo(String param, int most) {
        return new Check<>(value -> require(
                (Integer) value >= 0 && (Integer) value <= most,
                param,
                value,
                "a number from 1 to " + most + ", or to 0 to let the expert choose"));
    }

    static Function1<Object, Object> between(String param, double least, double most) {
        return new Check<>(value -> require(
                (Double) value >= least && (Double) value <= most,
                param,
                value,
                "a number from " + least + " to " + most));
    }

    static Function1<Object, Object> probability(String param) {
        return new Check<>(value -> requireProbability(param, (Double) value));
    }

    static Function1<double[], Object> probabilities(String param) {
        return new Check<>(values -> {
            require(values.length > 0, param, "empty", "at least one probability");
            for (double value : values) {
                requireProbability(param, value);
            }
        });
    }

    static Function1<double[], Object> bounds() {
        return new Check<>(values -> require(
                values.length == 0 || (values.length == 2 && values[0] < values[1]),
                "bounds",
                Arrays.toString(values),
                "a least and a greater value"));
    }

    static Function1<String[], Object> assignments(String param) {
        return new Check<>(values -> {
            for (String value : values) {
                require(value.indexOf('=') > 0, param, "'" + value + "'", "texts of the form key=value");
            }
        });
    }

    private static void requireProbability(String param, double value) {
        require(value > 0 && value < 1, param, value, "a probability between 0 and 1, such as 0.95");
    }

    private static void require(boolean valid, String param, Object value, String wanted) {
        if (!valid) {
            throw new InvalidInputException("Param " + param + " cannot be " + value + ". Set it to " + wanted + ".");
        }
    }

    private interface Requirement<T> extends Consumer<T>, Serializable {}

    private static final class Check<T> extends AbstractFunction1<T, Object> implements Serializable {
        private static final long serialVersionUID = 1L;

        private final Requirement<T> rule;

        Check(Requirement<T> rule) {
            this.rule = rule;
        }

        @Override
        public Object apply(T value) {
            rule.accept(value);
            return true;
        }
    }
}
