/** Internal: methods that fit one GP to all rows. */
package io.copse.partitioning.methods.global;
