/** The expert `doubly-sparse`: variational curves along a time or along features, for counts and other labels. */
package io.copse.partitioning.specialist.doublysparse;
