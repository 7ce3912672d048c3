/** Internal: draws scores as one web page. */
package io.copse.cli.report;
