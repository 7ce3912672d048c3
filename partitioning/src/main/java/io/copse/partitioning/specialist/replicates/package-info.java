/** The expert `replicates`: many trials on one grid. */
package io.copse.partitioning.specialist.replicates;
