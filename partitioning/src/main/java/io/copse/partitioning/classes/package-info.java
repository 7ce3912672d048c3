/** Internal: classification, as one regression for each class and a blend of them by log loss. */
package io.copse.partitioning.classes;
