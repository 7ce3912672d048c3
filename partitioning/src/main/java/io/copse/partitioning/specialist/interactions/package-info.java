/** Expert {@code interactions}: the laws by which particles move each other, from a table of their tracks. */
package io.copse.partitioning.specialist.interactions;
