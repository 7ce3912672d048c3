/** The expert `replicates`: many trials or subjects, each measured over time. */
package io.copse.partitioning.specialist.replicates;
