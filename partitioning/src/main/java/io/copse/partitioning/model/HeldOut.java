package io.copse.partitioning.model;

import java.io.Serializable;

/** Standardised labels, each with the mean and predictive variance of a prediction that did not see it. */
public record HeldOut(double[] labels, double[] mean, double[] variance) implements Serializable {}
