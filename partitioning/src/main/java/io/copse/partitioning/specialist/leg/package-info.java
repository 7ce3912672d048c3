/** Internal: a series of one or more labels with a learned kernel. */
package io.copse.partitioning.specialist.leg;
