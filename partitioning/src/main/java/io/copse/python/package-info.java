/**
 * The Java side of the Python package, which sends JSON. Internal: the two always ship together.
 */
package io.copse.python;
