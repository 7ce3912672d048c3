/** Internal: writing results so that nothing is lost or half-written. */
package io.copse.cli.output;
