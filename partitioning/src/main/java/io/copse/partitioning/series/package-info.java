/**
 * Internal: exact Gaussian processes for time series. One series is cut into time ranges that exchange small messages;
 * many series are dealt out by key, one expert each.
 */
package io.copse.partitioning.series;
