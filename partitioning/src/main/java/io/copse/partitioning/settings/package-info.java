/** Internal: the user's choices, their limits, and what a fit reports back. */
package io.copse.partitioning.settings;
