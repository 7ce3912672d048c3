/** Internal: space-time fields, cut into time ranges that exchange small messages. */
package io.copse.partitioning.specialist.spacetime;
