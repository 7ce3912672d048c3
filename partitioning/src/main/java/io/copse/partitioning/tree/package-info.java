/** Internal: the family of binary-tree experts. */
package io.copse.partitioning.tree;
