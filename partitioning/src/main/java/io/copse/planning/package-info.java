/** Internal: backtests, paths, totals, updates and anomalies of series, on any engine. Every front end goes through here. */
package io.copse.planning;
