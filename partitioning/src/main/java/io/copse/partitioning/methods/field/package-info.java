/** Internal: methods for values spread over a map. */
package io.copse.partitioning.methods.field;
