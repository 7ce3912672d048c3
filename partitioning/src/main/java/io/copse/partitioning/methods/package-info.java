/** Internal: the seam between a method and the rest. Each package below is a group, which holds what its methods share and a package for each. */
package io.copse.partitioning.methods;
