/** Internal: rules that combine several experts' estimates into one. */
package io.copse.partitioning.fusion;
