package io.copse.kernels.temporal;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.util.ArrayList;
import java.util.List;

/** The models of one series, whose forecasts are mixed. The first stands for all where one must. */
public record Combination(List<Member> members) {
    /** One of the models that are combined.
     *
     * @param share among the members of its structure, which differ in their hyperparameters */
    public record Member(Structure structure, double share, SeriesModel model) {}

    public static Combination of(SeriesModel given) {
        return new Combination(List.of(new Member(Structure.GIVEN, 1, given)));
    }

    public static Combination read(BinaryReader in, List<Covariate> covariates) {
        List<Member> members = new ArrayList<>();
        for (int structures = in.readCount(Double.BYTES); structures > 0; structures--) {
            Structure structure = in.readName(Structure.class);
            SeriesKernel kernel = SeriesKernel.read(in, covariates);
            for (double share : in.readDoubles()) {
                members.add(new Member(structure, share, kernel.at(in.readDoubles(kernel.parameterCount()))));
            }
        }
        in.require(!members.isEmpty(), "a series without a model");
        return new Combination(members);
    }

    public void write(BinaryWriter out) {
        out.writeInt(structures().size());
        for (Structure structure : structures()) {
            List<Member> own = membersOf(structure);
            out.writeString(structure.name());
            own.get(0).model.kernel().write(out);
            out.writeDoubles(own.stream().mapToDouble(Member::share).toArray());
            own.forEach(member -> out.writeDoubles(member.model.parameters()));
        }
    }

    public SeriesModel lead() {
        return members.get(0).model;
    }

    public List<Structure> structures() {
        return members.stream().map(Member::structure).distinct().toList();
    }

    public List<Member> membersOf(Structure structure) {
        return members.stream().filter(member -> member.structure == structure).toList();
    }

    /** One for each structure. */
    public List<SeriesKernel> kernels() {
        return structures().stream()
                .map(structure -> membersOf(structure).get(0).model.kernel())
                .toList();
    }

    /** Of any member's seasons, ascending. */
    public List<Double> periods() {
        return kernels().stream()
                .flatMap(kernel -> kernel.periods().stream())
                .distinct()
                .sorted()
                .toList();
    }
}
