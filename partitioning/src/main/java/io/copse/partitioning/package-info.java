/** Internal: many experts as one model, without Spark. Nothing here or below is a public API. */
package io.copse.partitioning;
