package io.copse.partitioning.specialist.graph;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.specialist.graph.EffectDoubt;
import io.copse.kernels.specialist.graph.GraphField;
import io.copse.kernels.specialist.graph.GraphLearner;
import io.copse.kernels.specialist.graph.Hamiltonian;
import io.copse.kernels.specialist.graph.Network;
import io.copse.kernels.specialist.graph.NodeTotals;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.Edges;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.FeatureTerms;
import io.copse.partitioning.specialist.shared.LinkedLabels;
import io.copse.partitioning.specialist.shared.Unused;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.StatUtils;

/** Executors sum the rows of each node, the driver learns the field, and any chains of Monte Carlo run as tasks. */
public final class GraphMethod implements Method {
    private static final String NAME = "graph";
    private static final ExpertOption<String> INFERENCE = ExpertOption.choice(
            "inference", List.of("variational", "hmc"), "for counts; Gaussian labels are fitted exactly");
    private static final ExpertOption<Integer> CHAINS = ExpertOption.whole("chains", 4, 2, 1000, "of hmc");
    private static final ExpertOption<Integer> DRAWS = ExpertOption.whole("draws", 150, 10, 1_000_000, "of each chain");

    /** Of the driver's heap. */
    private static final double HEAP_SHARE = 0.6;

    private static final double MOST_DISAGREEMENT = 1.1;
    private static final int TRIAL_ROWS = 32_768;

    @Override
    public Declaration declaration() {
        return Declaration.of(NAME, "measurements or counts on a network, such as roads", INFERENCE, CHAINS, DRAWS)
                .needing(Feature.Role.NODE)
                .taking(Feature.Role.EXPOSURE);
    }

    @Override
    public void check(Settings settings) {
        Unused.refuseKernel(NAME, settings);
        Edges edges = settings.edges();
        if (!edges.isEmpty()) {
            requireRoom(
                    Network.of(edges.nodes().size(), edges.from(), edges.to(), edges.lengths()),
                    Runtime.getRuntime().maxMemory());
        }
    }

    @Override
    public Head read(BinaryReader in) {
        return GraphHead.read(in, false);
    }

    @Override
    public Head readVersionTwo(BinaryReader in) {
        return GraphHead.read(in, true);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        int node = Feature.withRole(Feature.Role.NODE, table.features())[0];
        Network network = network(table.features().get(node), context);
        LinkedLabels asked = LinkedLabels.choose(
                table,
                NAME,
                List.of(RowLikelihood.Law.GAUSSIAN, RowLikelihood.Law.POISSON, RowLikelihood.Law.NEGATIVE_BINOMIAL),
                context);
        FeatureTerms terms = FeatureTerms.of(
                table.features(),
                Feature.withRole(Feature.Role.COVARIATE, table.features()),
                table.sample().rows().points(),
                asked.law().isCount(),
                asked.exposure());
        Unused.warnOfFeatures(
                NAME,
                table,
                context.notes(),
                IntStream.concat(IntStream.of(node, asked.exposure()), Arrays.stream(terms.features()))
                        .toArray());
        NodeSums sums = new NodeSums(node, asked, terms, network.places(), engine);
        NodeTotals totals = sums.over(table);
        requireRowsOnEdges(table.features().get(node), context.settings().edges(), network, totals);
        NetworkFit fit = NetworkFit.learn(sums, table, network, totals, context.settings());
        describe(fit, terms, table, context.notes());
        LinkedLabels link = fit.link();
        GraphField belief = fit.field();
        GraphField.FieldPrior prior = belief.prior();
        context.notes()
                .chose(
                        "network",
                        String.format(
                                Locale.ROOT,
                                "%,d nodes and %,d edges, of bandwidth %,d",
                                network.nodes(),
                                network.lengths().length,
                                network.bandwidth()));
        context.notes().chose("length", String.format(Locale.ROOT, "%.4g", prior.length()));
        boolean sampled =
                link.law().isCount() && INFERENCE.in(context.settings()).equals("hmc");
        LatentGaussians field = (sampled
                        ? sample(Hamiltonian.around(belief, network, fit.evidence()), engine, context)
                        : belief.beliefs())
                .select(network.places());

        GraphHead head =
                new GraphHead(node, link, fit.likelihood(), prior.level(), prior.variance(), terms, fit.coefficients());
        EffectDoubt doubt = fit.doubt().select(network.places());
        Rows trials = table.sample()
                .rows()
                .select(Indices.range(Math.min(TRIAL_ROWS, table.sample().count())));
        HeldOut leftOut = link.leaveOut(
                head.likelihood(),
                head.latent(belief.beliefs().select(network.places()), doubt, trials.points()),
                trials);
        return new Fit(
                        head,
                        engine.distribute(List.of(head.save(field, doubt))),
                        1,
                        table.rowCount(),
                        Validation.toScore(leftOut),
                        relevance(head, field, trials.points()))
                .withForm(head.likelihood().form());
    }

    private static void describe(NetworkFit fit, FeatureTerms terms, TrainingTable table, Notes notes) {
        RowLikelihood.Law law = fit.link().law();
        notes.chose("likelihood", law.toString());
        if (law == RowLikelihood.Law.NEGATIVE_BINOMIAL) {
            notes.chose(
                    "size of the negative binomial",
                    String.format(Locale.ROOT, "%.3g", fit.likelihood().parameter()));
        }
        if (terms.count() > 0) {
            double unit = law.isCount() ? 1 : table.labelScale().spread();
            notes.chose(
                    law.isCount() ? "effects on the log rate" : "effects",
                    terms.describe(
                            table.features(), Vectors.of(terms.count(), term -> unit * fit.coefficients()[term])));
        }
    }

    /** The variance of each feature's effect among some rows, and of the field for the node. */
    private static double[] relevance(GraphHead head, LatentGaussians field, Points rows) {
        double[][] effects = new double[rows.dimensions()][];
        int[] features = head.terms().features();
        int[] groups = head.terms().groups();
        Arrays.stream(features).forEach(feature -> effects[feature] = new double[rows.count()]);
        effects[head.node()] = Arrays.stream(rows.column(head.node()))
                .map(code -> field.mean()[(int) code])
                .toArray();
        for (int row = 0; row < rows.count(); row++) {
            double[] values = head.terms().values(rows, row);
            for (int term = 0; term < values.length; term++) {
                effects[features[groups[term]]][row] += values[term] * head.coefficients()[term];
            }
        }
        return Vectors.of(
                effects.length,
                feature -> effects[feature] == null
                        ? 0
                        : Double.MIN_NORMAL + StatUtils.populationVariance(effects[feature]));
    }

    static void requireRoom(Network network, long heap) {
        double entries = (double) network.nodes() * (network.bandwidth() + 1);
        double bytes = entries * Double.BYTES * GraphLearner.BANDS;
        if (bytes > HEAP_SHARE * heap || entries >= Integer.MAX_VALUE) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "The network is too wide: its %,d nodes have a bandwidth of %,d after reordering, which needs a heap of %,.0f MB, and the driver has %,d MB."
                            + " Give it more, split the network, or drop hubs and edges between far parts.",
                    network.nodes(),
                    network.bandwidth(),
                    bytes / HEAP_SHARE / (1 << 20),
                    heap >> 20));
        }
    }

    /** Over the feature's levels, which hold the edges' nodes and those of the rows. */
    private static Network network(Feature node, FitContext context) {
        Edges edges = context.settings().edges();
        if (edges.isEmpty()) {
            throw new InvalidInputException(
                    "Expert '" + NAME + "' needs the network's edges. Give them with edges (--edges).");
        }
        List<String> isolated = node.levels().stream()
                .filter(name -> Collections.binarySearch(edges.nodes(), name) < 0)
                .toList();
        if (!isolated.isEmpty()) {
            context.notes()
                    .warn(String.format(
                            Locale.ROOT,
                            "Nodes in column '%s' that no edge names (%,d), such as '%s', learn only from their own rows. The edges name nodes such as '%s'.",
                            node.name(),
                            isolated.size(),
                            isolated.get(0),
                            edges.nodes().get(0)));
        }
        int[] codes =
                edges.nodes().stream().mapToInt(name -> (int) node.codeOf(name)).toArray();
        Network network = Network.of(
                node.levels().size(),
                Indices.select(codes, edges.from()),
                Indices.select(codes, edges.to()),
                edges.lengths());
        requireRoom(network, Runtime.getRuntime().maxMemory());
        return network;
    }

    /** Names spelled differently in the two tables would leave the whole network unused. */
    private static void requireRowsOnEdges(Feature node, Edges edges, Network network, NodeTotals totals) {
        int[] places = network.places();
        List<String> withRows = node.levels().stream()
                .filter(name -> totals.sizes()[places[(int) node.codeOf(name)]] > 0)
                .toList();
        if (!withRows.isEmpty()
                && withRows.stream().allMatch(name -> Collections.binarySearch(edges.nodes(), name) < 0)) {
            throw new InvalidInputException("No edge names a node of column '" + node.name() + "', such as '"
                    + withRows.get(0) + "'. The edges name nodes such as '"
                    + edges.nodes().get(0)
                    + "'. Spell the nodes the same way in both tables.");
        }
    }

    private static LatentGaussians sample(Hamiltonian sampler, Engine engine, FitContext context) {
        Engine.Shared<Hamiltonian> shared = engine.share(sampler);
        int draws = DRAWS.in(context.settings());
        List<Long> seeds = LongStream.range(0, CHAINS.in(context.settings()))
                .mapToObj(chain -> Hashes.combine(context.settings().seed(), chain))
                .toList();
        List<Hamiltonian.ChainMoments> chains = engine.distribute(seeds)
                .collect("Running the chains", seed -> shared.get().run(draws, seed));
        double disagreement = sampler.disagreement(chains);
        context.notes()
                .chose(
                        "chains",
                        String.format(
                                Locale.ROOT,
                                "%d of %,d draws, with acceptance %.2f and R-hat at most %.3f",
                                chains.size(),
                                draws,
                                chains.stream()
                                        .mapToDouble(Hamiltonian.ChainMoments::acceptance)
                                        .average()
                                        .orElseThrow(),
                                disagreement));
        if (!(disagreement <= MOST_DISAGREEMENT)) {
            context.notes()
                    .warn(
                            "The chains disagree at some nodes. Raise the expert option draws, or set inference=variational.");
        }
        return sampler.pool(chains);
    }
}
