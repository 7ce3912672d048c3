package io.copse.partitioning.registry;

import io.copse.InvalidInputException;
import io.copse.partitioning.boosting.BoostedFamily;
import io.copse.partitioning.boosting.BoostedMethod;
import io.copse.partitioning.ensemble.Ensemble;
import io.copse.partitioning.kalman.KalmanMethod;
import io.copse.partitioning.local.LocalExperts;
import io.copse.partitioning.local.LocalFamily;
import io.copse.partitioning.matern.Kriging;
import io.copse.partitioning.matern.MaternFamily;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.settings.Suggestions;
import io.copse.partitioning.specialist.additive.AdditiveMethod;
import io.copse.partitioning.specialist.compact.CompactFamily;
import io.copse.partitioning.specialist.cotrained.CoTrainedMethod;
import io.copse.partitioning.specialist.deep.DeepMethod;
import io.copse.partitioning.specialist.doublysparse.DoublySparseMethod;
import io.copse.partitioning.specialist.emulator.EmulatorMethod;
import io.copse.partitioning.specialist.epidemic.EpidemicMethod;
import io.copse.partitioning.specialist.exactmatern.ExactMaternFamily;
import io.copse.partitioning.specialist.forest.ForestMethod;
import io.copse.partitioning.specialist.golf.GolfMethod;
import io.copse.partitioning.specialist.graph.GraphMethod;
import io.copse.partitioning.specialist.hierarchical.HierarchicalClasses;
import io.copse.partitioning.specialist.hierarchical.HierarchicalMethod;
import io.copse.partitioning.specialist.interactions.InteractionsMethod;
import io.copse.partitioning.specialist.lattice.LatticeMethod;
import io.copse.partitioning.specialist.leg.LegMethod;
import io.copse.partitioning.specialist.multiscale.MultiscaleMethod;
import io.copse.partitioning.specialist.randomised.RandomisedMethod;
import io.copse.partitioning.specialist.replicates.ReplicatesMethod;
import io.copse.partitioning.specialist.spacetime.SpaceTimeMethod;
import io.copse.partitioning.specialist.tucker.TuckerMethod;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Constraints;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.tree.TreeFamily;
import java.util.List;
import java.util.stream.Stream;

/** The registry: every value of {@code --expert}. No other class outside a method's own package refers to one. */
public final class Methods {
    public static final String DEFAULT = "auto";

    /** The default becomes the first of these that suits the roles of the table's columns. */
    private static final List<String> BEHIND_DEFAULT =
            List.of("graph", "spacetime", "kalman", DEFAULT, "doubly-sparse");

    /** The default and what it is made of. The others are for special cases. */
    private static final List<String> EVERYDAY = List.of(DEFAULT, "tree", "matern", "boosted", "kalman", "spacetime");

    /** The default's local experts. The first that suits a table leads far from its rows. */
    public static final LocalExperts BLENDED = new LocalExperts(
            DEFAULT,
            "any table; it becomes kalman or spacetime when given their columns",
            Kriging.universal(),
            Kriging.ordinary(),
            Kriging.smooth(),
            MaternFamily.forBlending(),
            TreeFamily.forBlending());

    /** These take classes, text and wide tables, and are validated forward in time. */
    private static final List<String> GENERAL = List.of(DEFAULT, "tree", "matern", "boosted");

    private static final List<Method> ALL = List.of(
            new Ensemble(new LocalFamily(BLENDED), new BoostedFamily()),
            new LocalExperts(new TreeFamily()),
            new KalmanMethod(),
            new LegMethod(),
            new AdditiveMethod(),
            new LocalExperts(new MaternFamily()),
            new ForestMethod(),
            new MultiscaleMethod(),
            new HierarchicalMethod(),
            new LocalExperts(new CompactFamily()),
            new LocalExperts(new ExactMaternFamily()),
            new SpaceTimeMethod(),
            new LatticeMethod(),
            new GolfMethod(),
            new BoostedMethod(),
            new DoublySparseMethod(),
            new GraphMethod(),
            new DeepMethod(),
            new ReplicatesMethod(),
            new EpidemicMethod(),
            new CoTrainedMethod(),
            new TuckerMethod(),
            new RandomisedMethod(),
            new EmulatorMethod(),
            new InteractionsMethod());

    private Methods() {}

    public static List<Declaration> declarations() {
        return ALL.stream().map(Method::declaration).toList();
    }

    public static List<String> names() {
        return declarations().stream().map(Declaration::name).toList();
    }

    /** Each everyday method and its options, a line each; or else the specialists. */
    public static List<String> help(boolean everyday) {
        return declarations().stream()
                .filter(method -> EVERYDAY.contains(method.name()) == everyday)
                .flatMap(method -> method.help().stream())
                .toList();
    }

    /** Whether it lives by a local calendar, and relates series by the parts of their keys. */
    public static boolean isForPlanners(Method method) {
        return method instanceof KalmanMethod;
    }

    /** The methods that a name may stand for, in order of preference. */
    public static List<Method> candidates(String name) {
        return (name.equals(DEFAULT) ? BEHIND_DEFAULT : List.of(name))
                .stream().map(Methods::named).toList();
    }

    public static List<String> generalNames() {
        return GENERAL;
    }

    public static List<String> namesForClasses() {
        return Stream.concat(GENERAL.stream(), Stream.of("hierarchical")).toList();
    }

    public static boolean isGeneral(Method method) {
        return GENERAL.contains(method.declaration().name());
    }

    /** The ensemble that is fitted to classes. */
    public static Ensemble forClasses(String name) {
        Method method = named(name);
        if (!namesForClasses().contains(name)) {
            throw new InvalidInputException("Expert '" + name + "' cannot predict classes. Choose one of "
                    + String.join(", ", namesForClasses()) + ".");
        }
        if (method instanceof HierarchicalMethod) {
            return new Ensemble(new HierarchicalClasses());
        }
        return method instanceof Ensemble ensemble
                ? ensemble
                : new Ensemble(method instanceof LocalExperts local ? new LocalFamily(local) : new BoostedFamily());
    }

    /** Whether boosted trees, which alone can keep {@link Constraints} or stop at any time, are the method or a part of it. */
    public static boolean hasBoostedTrees(Method method) {
        return List.of(DEFAULT, "boosted").contains(method.declaration().name());
    }

    /** What is left of such a method under the columns' constraints. Boosted trees fit rates as the default's last family. */
    public static Method constrained(Method method, Columns columns) {
        Constraints constraints = columns.hints().constraints();
        boolean rates = Feature.withRole(Feature.Role.EXPOSURE, columns.features()).length > 0;
        if (constraints.isEmpty() && !(rates && method instanceof BoostedMethod)) {
            return method;
        }
        if (columns.hasClasses()) {
            return new Ensemble(new BoostedFamily(constraints));
        }
        return rates
                ? Ensemble.ofRatesByLast(new LocalFamily(BLENDED), new BoostedFamily(constraints))
                : new BoostedMethod(constraints);
    }

    public static Method named(String name) {
        int index = names().indexOf(name);
        if (index < 0) {
            throw new InvalidInputException("There is no expert '" + name + "'. " + Suggestions.hint(name, names()));
        }
        return ALL.get(index);
    }
}
