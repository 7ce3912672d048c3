/** Internal: the one way from rows to a fitted model, which the Java API, the stages, the command line and Python all take. */
package io.copse.training;
