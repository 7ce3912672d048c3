package io.copse.partitioning.model;

/**
 * A training row near a query.
 *
 * @param encoded NaN for a value that is missing, or that the model does not keep
 * @param label standardised, or the number of a class
 * @param distance as the experts measure it, in which a feature counts by how much it matters
 */
public record Neighbour(double[] encoded, double label, double distance) {
    public Neighbour labelled(double value) {
        return new Neighbour(encoded, value, distance);
    }
}
