package io.copse.kernels.data;

/** Hashes that are the same on every JVM and in every release, for sampling by content and deriving seeds. */
public final class Hashes {
    private Hashes() {}

    /** Folds a value into a hash with the SplitMix64 finaliser (Steele, Lea and Flood, 2014). */
    public static long combine(long hash, long value) {
        long mixed = Long.rotateLeft(hash, 23) + 0x9E3779B97F4A7C15L * (value + 1);
        mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
        return mixed ^ (mixed >>> 31);
    }

    /** Both zeros hash alike, and so do all NaNs. */
    public static long combineNumber(long hash, double value) {
        return combine(hash, Double.doubleToLongBits(value + 0.0));
    }

    /** A number in [0, 1) that rises with the signed hash. */
    public static double uniform(long hash) {
        return ((hash ^ Long.MIN_VALUE) >>> 11) * 0x1.0p-53;
    }

    public static long of(String text) {
        long hash = text.length();
        for (int i = 0; i < text.length(); i++) {
            hash = combine(hash, text.charAt(i));
        }
        return hash;
    }
}
