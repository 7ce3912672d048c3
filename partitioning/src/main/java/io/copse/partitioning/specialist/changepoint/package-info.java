/** Internal: finding where series change. */
package io.copse.partitioning.specialist.changepoint;
