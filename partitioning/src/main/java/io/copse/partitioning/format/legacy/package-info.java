/** Internal: reads the heads of older formats as today's classes, which give the same answers. */
package io.copse.partitioning.format.legacy;
