package io.copse.benchmarks;

/** Wall-clock time, lap by lap. */
final class Stopwatch {
    private long start = System.nanoTime();

    /** The seconds since the last lap, or since construction. */
    double lap() {
        long before = start;
        start = System.nanoTime();
        return (start - before) / 1e9;
    }
}
