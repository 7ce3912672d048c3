/** Internal: finding where series change. */
package io.copse.partitioning.methods.series.changepoint;
