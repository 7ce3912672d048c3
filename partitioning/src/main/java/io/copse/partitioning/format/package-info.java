/** Internal: reads and writes the saved model. The layout itself is a promise; docs/reference/saved-format.md describes it. */
package io.copse.partitioning.format;
