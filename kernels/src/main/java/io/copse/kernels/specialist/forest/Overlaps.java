package io.copse.kernels.specialist.forest;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Which leaf of each tree holds each site, and the weight that any two leaves share. A leaf is named by a slot, which
 * stays the same while other leaves come and go.
 */
final class Overlaps {
    /** In this slot, a leaf's overlaps hold its sum of weight times label. */
    static final int LABEL = 0;

    private static final int SPARE_SLOTS = 32;

    /** Some sites of one tree, and their overlap with each slot. */
    record SiteSet(int[] sites, double[] overlaps) {}

    record Halves(SiteSet left, SiteSet right) {}

    private final DistinctInputs sites;
    private final int trees;
    /** The slot of site {@code i} in tree {@code t} is at {@code i * trees + t}. */
    private final int[] slots;

    private final BitSet taken = new BitSet();
    private double[][] shared;

    /** Each tree starts as one leaf, in slot {@link #rootSlot}. */
    Overlaps(DistinctInputs sites, int trees) {
        this.sites = sites;
        this.trees = trees;
        slots = new int[sites.count() * trees];
        Arrays.setAll(slots, at -> rootSlot(at % trees));
        taken.set(LABEL, rootSlot(trees));
        shared = new double[rootSlot(trees)][rootSlot(trees)];
        double weight = Arrays.stream(sites.weights()).sum();
        double labelSum = Arrays.stream(sites.labelSums()).sum();
        for (int tree = 0; tree < trees; tree++) {
            Arrays.fill(shared[rootSlot(tree)], weight);
            shared[rootSlot(tree)][LABEL] = labelSum;
            shared[LABEL][rootSlot(tree)] = labelSum;
        }
    }

    static int rootSlot(int tree) {
        return LABEL + 1 + tree;
    }

    /** A leaf's overlap with each slot. The caller must not change it. */
    double[] of(int slot) {
        return shared[slot];
    }

    /** The sites of two leaves of a tree, or of one that is named twice. */
    SiteSet union(int tree, int first, int second) {
        int[] found = new int[sites.count()];
        int count = 0;
        for (int site = 0; site < found.length; site++) {
            int slot = slots[site * trees + tree];
            found[count] = site;
            count += slot == first || slot == second ? 1 : 0;
        }
        return new SiteSet(Arrays.copyOf(found, count), plus(shared[first], first == second ? 0 : 1, shared[second]));
    }

    /** Only the smaller half is counted; the other is what remains. */
    Halves cut(SiteSet whole, SplitRule rule) {
        double[] values = sites.columns()[rule.column()];
        int[] parted = new int[whole.sites.length];
        int lefts = 0;
        int firstRight = parted.length;
        for (int site : whole.sites) {
            parted[rule.goesLeft(values[site]) ? lefts++ : --firstRight] = site;
        }
        int[] left = Arrays.copyOf(parted, lefts);
        int[] right = Arrays.copyOfRange(parted, lefts, parted.length);
        boolean leftIsSmaller = left.length <= right.length;
        double[] counted = count(leftIsSmaller ? left : right);
        double[] rest = plus(whole.overlaps, -1, counted);
        return new Halves(
                new SiteSet(left, leftIsSmaller ? counted : rest), new SiteSet(right, leftIsSmaller ? rest : counted));
    }

    /** Replaces two leaves of a tree, or one named twice, by parts of their union. Returns the parts' slots. */
    int[] replace(int tree, int first, int second, SiteSet... parts) {
        release(first);
        release(second);
        int[] given = new int[parts.length];
        for (int i = 0; i < parts.length; i++) {
            int slot = claim();
            double[] overlaps = Arrays.copyOf(parts[i].overlaps, shared.length);
            double weight = overlaps[first] + (first == second ? 0 : overlaps[second]);
            overlaps[first] = 0;
            overlaps[second] = 0;
            overlaps[slot] = weight;
            store(slot, overlaps);
            for (int site : parts[i].sites) {
                slots[site * trees + tree] = slot;
            }
            given[i] = slot;
        }
        return given;
    }

    static double[] plus(double[] first, double factor, double[] second) {
        double[] sum = first.clone();
        Vectors.addScaled(sum, factor, second);
        return sum;
    }

    private double[] count(int[] members) {
        double[] overlaps = new double[shared.length];
        for (int site : members) {
            double weight = sites.weights()[site];
            overlaps[LABEL] += sites.labelSums()[site];
            for (int at = site * trees; at < (site + 1) * trees; at++) {
                overlaps[slots[at]] += weight;
            }
        }
        return overlaps;
    }

    private void store(int slot, double[] overlaps) {
        shared[slot] = overlaps;
        for (int other = 0; other < shared.length; other++) {
            shared[other][slot] = overlaps[other];
        }
    }

    private void release(int slot) {
        taken.clear(slot);
        store(slot, new double[shared.length]);
    }

    private int claim() {
        int slot = taken.nextClearBit(0);
        taken.set(slot);
        if (slot == shared.length) {
            double[][] old = shared;
            shared = new double[slot + SPARE_SLOTS][];
            Arrays.setAll(shared, i -> i < slot ? Arrays.copyOf(old[i], shared.length) : new double[shared.length]);
        }
        return slot;
    }
}
