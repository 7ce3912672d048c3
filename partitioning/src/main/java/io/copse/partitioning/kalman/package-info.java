/** Internal: a structural state-space GP for one series, or one for each key. */
package io.copse.partitioning.kalman;
