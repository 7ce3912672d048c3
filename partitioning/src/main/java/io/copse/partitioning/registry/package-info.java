/** Internal: the list of all methods. */
package io.copse.partitioning.registry;
