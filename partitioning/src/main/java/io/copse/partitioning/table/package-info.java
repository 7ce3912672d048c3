/** Internal: from the user's columns to validated, encoded rows. */
package io.copse.partitioning.table;
