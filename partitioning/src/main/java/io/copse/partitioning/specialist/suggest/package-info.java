/** Suggests the rows that are most worth trying next, from a fitted model of a plain table. */
package io.copse.partitioning.specialist.suggest;
