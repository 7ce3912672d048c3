package io.copse.partitioning.specialist.hierarchical;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Indicators;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.local.RescaledHead;
import io.copse.partitioning.local.Rescaling;
import io.copse.partitioning.methods.CrossValidation;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Family;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Target;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.FoldPlan;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Classifies as Chen, Avron and Sindhwani do in "Hierarchically Compositional Kernels for Scalable Nonparametric Learning": by
 * regressing each class's indicator. All share one tree, kernel and factorisation, and held-out rows turn them into probabilities.
 */
public final class HierarchicalClasses implements Family {
    private final HierarchicalMethod method = new HierarchicalMethod();

    @Override
    public Declaration declaration() {
        return method.declaration();
    }

    @Override
    public Fitted fit(Target target, Optional<Fit> rival, Engine engine, FitContext context) {
        TrainingTable table = target.gaussian();
        boolean calendar = context.settings().kernel().isEmpty();
        Fit own = HierarchicalMethod.train(
                table, target.coordinates(), table.folds().trialRows(table.rowCount()), false, engine, context);
        Validation refittable = own.validation()
                .withRefit((rows, threads, fold) -> HierarchicalMethod.train(
                        rows,
                        calendar ? Coordinates.withCalendar(rows) : Coordinates.of(rows),
                        FoldPlan.TrialRows.NONE,
                        false,
                        threads,
                        fold));
        Fit fit = CrossValidation.validated(method, own.withValidation(refittable), table, context);
        Map.Entry<List<Rescaling>, HeldOut> odds = RescaledHead.fit(
                target, fit.validation().leftOut(), target.table().heldOutRows());
        return new Fitted(
                Optional.of(fit.withHead(new ClassOdds((HierarchicalHead) fit.head(), target.classes()))
                        .withValidation(Validation.outOfFold(odds.getValue()))),
                new double[table.features().size()]);
    }

    @Override
    public EncodingHead readMember(BinaryReader in) {
        Indicators classes = Indicators.read(in);
        in.require(classes.shares().length > 0, "a classifier without classes");
        return new ClassOdds(HierarchicalHead.read(in, classes.outputs()), classes);
    }
}
