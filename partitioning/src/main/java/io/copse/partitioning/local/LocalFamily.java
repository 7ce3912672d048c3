package io.copse.partitioning.local;

import io.copse.kernels.data.BinaryReader;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.CrossValidation;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Family;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Target;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Local experts as a family of an ensemble. */
public final class LocalFamily implements Family {
    private final LocalExperts experts;
    /** The shards of another label of the same rows, which this one must keep to. */
    private final Optional<Sharding> leader;

    public LocalFamily(LocalExperts experts) {
        this(experts, Optional.empty());
    }

    private LocalFamily(LocalExperts experts, Optional<Sharding> leader) {
        this.experts = experts;
        this.leader = leader;
    }

    @Override
    public Declaration declaration() {
        return experts.declaration();
    }

    @Override
    public EncodingHead readMember(BinaryReader in) {
        EncodingHead head = experts.read(in);
        return new RescaledHead(
                head,
                Stream.generate(() -> Rescaling.read(in))
                        .limit(head.familyCount())
                        .toList());
    }

    @Override
    public Fitted fit(Target target, Optional<HeldOut> rivals, Engine engine, FitContext context) {
        Sharding sharding = experts.plan(target.gaussian(), target.coordinates(), leader, context);
        Fit fit = CrossValidation.validated(
                experts, experts.train(target.gaussian(), sharding, engine, context), target.gaussian(), context);
        Block sample = target.table().sample();
        List<HeldOut> aligned = HeldOut.common(List.of(fit.validation().leftOut(), HeldOut.of(sample, List.of())));
        HeldOut fitted = aligned.get(0);
        double[] labels = aligned.get(1).labels();
        RescaledHead head = new RescaledHead(
                (EncodingHead) fit.head(),
                fitted.estimates().stream()
                        .map(family -> Rescaling.fit(target, family, labels, fitted.weights()))
                        .toList());
        HeldOut heldOut = new HeldOut(labels, fitted.weights(), fitted.hashes(), head.rescale(fitted.estimates()));
        return new Fitted(
                Optional.of(fit.withHead(head).withValidation(Validation.outOfFold(heldOut))),
                new double[target.table().features().size()],
                new LocalFamily(experts, leader.or(() -> Optional.of(sharding))));
    }
}
