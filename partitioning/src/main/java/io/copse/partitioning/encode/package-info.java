/** Internal: from encoded features, with their categories and gaps, to the finite coordinates that experts see. */
package io.copse.partitioning.encode;
