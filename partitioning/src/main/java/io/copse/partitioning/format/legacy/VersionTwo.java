package io.copse.partitioning.format.legacy;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.boosting.BoostedGp;
import io.copse.partitioning.boosting.BoostedHead;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.Softmax;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.ensemble.ClassEnsemble;
import io.copse.partitioning.ensemble.ClassesHead;
import io.copse.partitioning.ensemble.EnsembleHead;
import io.copse.partitioning.local.LocalExperts;
import io.copse.partitioning.local.RescaledHead;
import io.copse.partitioning.local.Rescaling;
import io.copse.partitioning.methods.LabelWarp;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.registry.Methods;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The heads of format version 2 that differ from today's: the default's, and a classifier's. */
public final class VersionTwo {
    /** A classifier's softmax had a slope for the boosted trees, the first local family and the last. */
    private static final int SLOPES = 3;

    private VersionTwo() {}

    public static Head readHead(String expert, int classes, BinaryReader in) {
        return classes > 0
                ? readClasses(expert, classes, in)
                : expert.equals(Methods.DEFAULT)
                        ? readDefault(in)
                        : Methods.named(expert).readVersionTwo(in);
    }

    private static Head readDefault(BinaryReader in) {
        EncodingHead experts = Methods.BLENDED.readVersionTwo(in);
        LabelWarp warp = LabelWarp.read(in);
        List<EncodingHead> members = new ArrayList<>();
        members.add(new RescaledHead(
                experts,
                Stream.<Rescaling>generate(() -> new Rescaling.Unwarping(warp, in.readDouble(), in.readDouble()))
                        .limit(experts.familyCount())
                        .toList()));
        if (in.readBoolean()) {
            members.add(readBoosted(members, Indicators.NONE, in));
        }
        return new EnsembleHead(Indices.range(members.size()), List.copyOf(members), true);
    }

    /** Beside local experts, the trees had coordinates of their own only if some numbers were codes. */
    private static EncodingHead readBoosted(List<EncodingHead> local, Indicators classes, BinaryReader in) {
        Coordinates coordinates = local.isEmpty() || in.readBoolean()
                ? Coordinates.read(in)
                : local.get(0).coordinates();
        return new BoostedHead(coordinates, BoostedGp.read(in, coordinates), classes);
    }

    private static Head readClasses(String expert, int classCount, BinaryReader in) {
        in.require(Methods.generalNames().contains(expert), "classes of another expert");
        int[] present = in.readIndices(classCount);
        in.require(present.length > 1, "too few classes");
        List<ClassEnsemble> unblended = Stream.generate(() -> readClass(expert, in))
                .limit(present.length - ClassesHead.firstFitted(present.length))
                .toList();
        double[] logShares = in.readDoubles(present.length);
        double[] coefficients = in.readDoubles(SLOPES + present.length);
        List<double[]> slopes = unblended.stream()
                .map(one -> slopesOf(one.head(), coefficients))
                .toList();
        double total = Arrays.stream(slopes.get(0)).sum();
        List<ClassEnsemble> fitted = IntStream.range(0, slopes.size())
                .mapToObj(at -> new ClassEnsemble(
                        unblended.get(at).classes(),
                        unblended.get(at).head(),
                        Blend.fixed(Arrays.stream(slopes.get(at))
                                .map(slope -> slope / total)
                                .toArray())))
                .toList();
        return new ClassesHead(
                classCount,
                present,
                fitted,
                new Softmax(total, Vectors.of(present.length, at -> logShares[at] + coefficients[SLOPES + at])));
    }

    private static ClassEnsemble readClass(String expert, BinaryReader in) {
        in.require(in.readInt() >= 0, "a class without a number");
        double share = in.readDouble();
        in.require(share > 0 && share < 1, "a class without rows");
        Indicators classes = new Indicators(new double[] {share});
        boolean blended = expert.equals(Methods.DEFAULT);
        List<EncodingHead> members = new ArrayList<>();
        if ((blended ? Methods.BLENDED : Methods.named(expert)) instanceof LocalExperts local) {
            EncodingHead experts = local.readVersionTwo(in);
            members.add(new RescaledHead(
                    experts, Collections.nCopies(experts.familyCount(), new Rescaling.LogOdds(classes))));
        }
        if (blended || members.isEmpty()) {
            members.add(readBoosted(members, classes, in));
        }
        return new ClassEnsemble(
                classes, new EnsembleHead(Indices.range(members.size()), List.copyOf(members), false), Blend.fixed());
    }

    /** One for each family. A lone local family was both the first and the last. */
    private static double[] slopesOf(EnsembleHead head, double[] coefficients) {
        return head.members().stream()
                .flatMapToDouble(member -> member instanceof BoostedHead
                        ? DoubleStream.of(coefficients[0])
                        : member.familyCount() == 1
                                ? DoubleStream.of(coefficients[1] + coefficients[2])
                                : DoubleStream.of(coefficients[1], coefficients[2]))
                .toArray();
    }
}
