/** Internal: the methods for special cases, a package each. The default uses none of them. */
package io.copse.partitioning.specialist;
