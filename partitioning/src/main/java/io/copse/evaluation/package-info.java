/** Internal: scores predictions against labels in bounded memory, and gathers what a report shows. */
package io.copse.evaluation;
