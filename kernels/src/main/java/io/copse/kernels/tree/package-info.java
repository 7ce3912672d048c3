/** Internal: binary-tree kernel experts, solved in linear time on a compressed trie. */
package io.copse.kernels.tree;
