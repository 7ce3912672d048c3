/** Internal: scores predictions against labels in bounded memory, and draws the result as one web page. */
package io.copse.cli.report;
