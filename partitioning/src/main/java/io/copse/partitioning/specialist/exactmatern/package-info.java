/** Internal: the family of large exact Matérn experts in a few dimensions. */
package io.copse.partitioning.specialist.exactmatern;
