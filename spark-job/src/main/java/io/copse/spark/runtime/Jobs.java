package io.copse.spark.runtime;

import io.copse.InvalidInputException;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/** Runs Spark jobs under a description, and lets a task's refusal of its input through unwrapped. */
public final class Jobs {
    /** What the description of every job of ours starts with. */
    public static final String PREFIX = "Copse: ";

    private static final String DESCRIPTION_PROPERTY = "spark.job.description";

    private Jobs() {}

    public static <R> R run(JavaSparkContext context, String description, Supplier<R> job) {
        String before = context.getLocalProperty(DESCRIPTION_PROPERTY);
        context.setJobDescription(PREFIX + description);
        try {
            return job.get();
        } catch (Exception failure) {
            // Not RuntimeException: Spark throws a checked one without declaring it.
            for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
                if (cause instanceof InvalidInputException refusal) {
                    throw refusal;
                }
            }
            throw failure;
        } finally {
            context.setLocalProperty(DESCRIPTION_PROPERTY, before);
        }
    }
}
