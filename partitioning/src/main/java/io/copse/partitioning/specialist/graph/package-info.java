/** The expert `graph`: a field on a network, such as roads. */
package io.copse.partitioning.specialist.graph;
