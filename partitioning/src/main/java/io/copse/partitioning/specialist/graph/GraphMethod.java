package io.copse.partitioning.specialist.graph;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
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
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.LinkedLabels;
import io.copse.partitioning.specialist.shared.Unused;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;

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
        return GraphHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        int node = Feature.withRole(Feature.Role.NODE, table.features())[0];
        Network network = network(table.features().get(node), context);
        LinkedLabels link = LinkedLabels.choose(
                table, NAME, List.of(RowLikelihood.Law.GAUSSIAN, RowLikelihood.Law.POISSON), context);
        Unused.warnOfFeatures(NAME, table, context.notes(), node, link.exposure());
        NodeTotals totals = totals(table, node, link, engine.share(network.places()));
        requireRowsOnEdges(table.features().get(node), context.settings().edges(), network, totals);
        GraphField belief = GraphLearner.learn(network, totals);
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
                        ? sample(Hamiltonian.around(belief, network, totals), engine, context)
                        : belief.beliefs())
                .select(network.places());

        GraphHead head = new GraphHead(
                node, link, new RowLikelihood(link.law(), prior.noise()), prior.level(), prior.variance());
        Rows trials = table.sample()
                .rows()
                .select(Indices.range(Math.min(TRIAL_ROWS, table.sample().count())));
        HeldOut leftOut = link.leaveOut(
                head.likelihood(), head.latent(belief.beliefs().select(network.places()), trials.points()), trials);
        return new Fit(
                        head,
                        engine.distribute(List.of(GraphHead.save(field))),
                        1,
                        table.rowCount(),
                        Validation.toScore(leftOut),
                        Unused.allBut(node, table))
                .withForm(head.likelihood().form());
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

    private static NodeTotals totals(TrainingTable table, int node, LinkedLabels link, Engine.Shared<int[]> places) {
        int nodes = places.get().length;
        double[] sums = table.blocks()
                .reduce(
                        "Summing each node's rows",
                        new ExactSums(0),
                        block -> {
                            Rows rows = block.rows();
                            double[] labels = link.labels(rows);
                            double[] offsets = link.offsets(rows.points());
                            int[] placeOf = places.get();
                            ExactSums own = new ExactSums(2 * nodes + 2);
                            for (int row = 0; row < labels.length; row++) {
                                int place = placeOf[(int) rows.points().get(row, node)];
                                own.add(place, rows.weights()[row] * Math.exp(offsets[row]));
                                own.add(nodes + place, rows.weights()[row] * labels[row]);
                                own.add(
                                        2 * nodes,
                                        link.law().isCount() ? 0 : rows.weights()[row] * labels[row] * labels[row]);
                            }
                            own.add(2 * nodes + 1, labels.length);
                            return own;
                        },
                        ExactSums::plus)
                .values();
        if (Double.isNaN(sums[0])) {
            throw new InvalidInputException(
                    "The counts or exposures add up to more than 10^18. Give them in larger units.");
        }
        table.requireSameRows((long) sums[2 * nodes + 1]);
        return new NodeTotals(
                link.law().isCount(),
                Arrays.copyOf(sums, nodes),
                Arrays.copyOfRange(sums, nodes, 2 * nodes),
                sums[2 * nodes],
                sums[2 * nodes + 1]);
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
