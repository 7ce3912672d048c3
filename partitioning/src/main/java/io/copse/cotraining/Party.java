package io.copse.cotraining;

import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.cotrained.Advice;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.cotrained.CoTrainedMethod;
import io.copse.partitioning.specialist.cotrained.ViewEncoding;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.training.LocalModel;
import io.copse.training.RowLayout;
import io.copse.training.Training;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of two parties that predict the same label from different columns, and know the same pool of unlabelled rows by their
 * ids. Each asks for the rows that it knows least of, and learns from the other's answers. Its folder must stay secret.
 *
 * @since 0.2.0
 */
@SuppressWarnings("try") // A lock is held, not used.
public final class Party {
    private static final int MOST_ASKED = 1000;

    private final Path folder;

    private Party(Path folder) {
        this.folder = folder;
    }

    /**
     * Keeps the rows in a folder, and draws the noise of all answers. A folder that was started before begins anew, and keeps
     * the account of its budget.
     *
     * @param rows a map for each labelled row, from column names to numbers, text or null
     * @param pool the same for the pool; its columns other than the id are the features
     * @param privacy null to answer without any
     * @since 0.2.0
     */
    public static Party start(
            Path folder,
            List<? extends Map<String, ?>> rows,
            String label,
            List<? extends Map<String, ?>> pool,
            String id,
            @Nullable Privacy privacy)
            throws IOException {
        PartyRows table = PartyRows.of(rows, label, pool, id);
        ViewEncoding.of(table.features(), table.own());
        Party party = new Party(folder);
        Exchange.STATE.requireWritable(party.file());
        try (Closeable lock = party.lock()) {
            Exchange.STATE.write(
                    party.file(),
                    Files.exists(party.file())
                            ? party.restarted(table, privacy)
                            : PartyState.start(table, privacy, 0, 0));
        }
        return party;
    }

    /**
     * A party that was started earlier.
     *
     * @since 0.2.0
     */
    public static Party open(Path folder) {
        Party party = new Party(folder);
        if (!Files.isRegularFile(party.file())) {
            throw new InvalidInputException(folder + " holds no party. Check the path, or start one there.");
        }
        return party;
    }

    /**
     * Writes a request for so many more rows of the pool. It names the earlier ones too, so the latest answers hold all.
     *
     * @since 0.2.0
     */
    public void ask(int count, Path request) throws IOException {
        try (Closeable lock = lock()) {
            PartyState state = state();
            int left = Math.min(MOST_ASKED, state.rows().ids().size()) - state.asked().length;
            if (count < 1 || count > left) {
                throw new InvalidInputException(
                        "count is " + count + ", and " + left + " more rows of the pool can be asked for. "
                                + (left > 0 ? "Give 1 to " + left + "." : "Learn from the answers that you have."));
            }
            PartyState after = state.asking(count);
            Exchange.REQUEST.write(
                    request,
                    new Exchange.RowRequest(Arrays.stream(after.asked())
                            .mapToObj(state.rows().ids()::get)
                            .toList()));
            Exchange.STATE.write(file(), after);
        }
    }

    /**
     * Writes this party's predictions of the rows that the other asked for. A row always gets the same answer.
     *
     * @since 0.2.0
     */
    public void answer(Path request, Path answers) throws IOException {
        answer(request, answers, CoTrainingRule.NOISY);
    }

    /**
     * The same for a party that will learn by the given rule. Answers for the hybrid rule also hold this party's prior covariance of the rows, and serve either rule.
     *
     * @since 0.3.0
     */
    public void answer(Path request, Path answers, CoTrainingRule rule) throws IOException {
        List<String> ids = Exchange.REQUEST.read(request).ids();
        Exchange.ANSWERS.requireWritable(answers);
        try (Closeable lock = lock()) {
            PartyState state = state().answering();
            int[] places = state.rows().placesOf(ids, request);
            Advice advice = state.advise(places);
            // The account comes first, so that no crash leaves an answer unpaid.
            Exchange.STATE.write(file(), state);
            Exchange.ANSWERS.write(
                    answers,
                    new Exchange.RowAnswers(
                            ids,
                            advice.values(),
                            advice.covariance().values(),
                            rule == CoTrainingRule.HYBRID ? state.prior(places) : null));
        }
    }

    /**
     * Saves a model of this party's rows and the other's answers, which every part of Copse loads. It holds the rows.
     *
     * @since 0.2.0
     */
    public TrainingSummary learn(Path answers, Path model, boolean overwrite) throws IOException {
        return learn(answers, model, overwrite, CoTrainingRule.NOISY);
    }

    /**
     * The same by the given rule.
     *
     * @since 0.3.0
     */
    public TrainingSummary learn(Path answers, Path model, boolean overwrite, CoTrainingRule rule) throws IOException {
        PartyState state = state();
        PartyRows rows = state.rows();
        Exchange.RowAnswers told = Exchange.ANSWERS.read(answers);
        int[] places = rows.placesOf(told.ids(), answers);
        if (state.gave(places, told.values())) {
            throw new InvalidInputException(
                    answers
                            + " holds this party's own answers, and would count its rows twice. Give the file that the other party wrote.");
        }
        boolean hybrid = rule == CoTrainingRule.HYBRID;
        double[] covariance = hybrid ? withPrior(told, answers) : told.covariance();
        ModelFolder target = ModelFolder.local(model.toString());
        LocalModel.requireWritable(target, overwrite);
        RowLayout layout = RowLayout.of(
                        rows.features().stream()
                                .map(feature -> Feature.of(feature.name(), feature.type(), feature.role()))
                                .toList(),
                        Feature.number(rows.label()))
                .build();
        CoTrainedMethod method = new CoTrainedMethod(
                features -> {
                    QueryEncoder encoder = new QueryEncoder(features);
                    double[] encoded = Arrays.stream(places)
                            .mapToObj(place -> encoder.encode(rows.values(rows.pool(), place)))
                            .flatMapToDouble(Arrays::stream)
                            .toArray();
                    return new Advice(
                            new Points(encoded, places.length, features.size()),
                            told.values(),
                            new Matrix(covariance, places.length, places.length).mirrorUpper());
                },
                hybrid);
        LocalModel fitted = new Training(Settings.of(CoTrainedMethod.NAME)).fit(method, layout, rows.labelled());
        fitted.save(target, overwrite);
        return fitted.summary();
    }

    /**
     * What the answers are protected by, and what has been spent, in a few sentences.
     *
     * @since 0.2.0
     */
    public String account() throws IOException {
        PartyState state = state();
        Privacy privacy = state.privacy();
        return privacy == null
                ? "Answers have no privacy."
                : String.format(
                        Locale.ROOT,
                        "Answers have epsilon %s and delta %s, by noise of deviation %.3g in the label's units. Spent so far: epsilon %s of %s, and delta %s.",
                        privacy.epsilon(),
                        privacy.delta(),
                        state.noiseDeviation(),
                        (float) state.spentEpsilon(),
                        privacy.budget(),
                        (float) state.spentDelta());
    }

    private static double[] withPrior(Exchange.RowAnswers told, Path answers) {
        double[] prior = told.prior();
        if (prior == null) {
            throw new InvalidInputException(
                    answers
                            + " lacks the other party's prior, which the hybrid rule needs. Ask that party to answer with rule (--rule) hybrid, or learn by the noisy rule.");
        }
        return Vectors.plus(told.covariance(), 1, prior);
    }

    private PartyState restarted(PartyRows rows, @Nullable Privacy wanted) throws IOException {
        PartyState earlier = state();
        Privacy promised = earlier.privacy();
        if (promised == null && wanted != null) {
            throw new InvalidInputException(
                    folder
                            + " was started without privacy, and what it answered cannot be taken back. Start a new folder, with labels that it did not have.");
        }
        if (promised == null) {
            return PartyState.start(rows, null, 0, 0);
        }
        if (wanted == null || earlier.spentEpsilon() + wanted.epsilon() > promised.budget() * (1 + 1e-12)) {
            throw new InvalidInputException(folder + " has spent epsilon " + (float) earlier.spentEpsilon()
                    + " of its budget of " + promised.budget()
                    + ", and a new start would exceed that. Go on with the present one, or give an epsilon that fits.");
        }
        return PartyState.start(
                rows,
                new Privacy(
                        wanted.epsilon(),
                        wanted.delta(),
                        wanted.least(),
                        wanted.greatest(),
                        Math.max(wanted.epsilon(), promised.budget())),
                earlier.spentEpsilon(),
                earlier.spentDelta());
    }

    private Closeable lock() throws IOException {
        Files.createDirectories(folder);
        return new LocalLocation(folder.resolve(".lock").toString())
                .tryClaim()
                .orElseThrow(() ->
                        new InvalidInputException("Another command is using " + folder + ". Wait for it to end."));
    }

    private PartyState state() throws IOException {
        return Exchange.STATE.read(file());
    }

    private Path file() {
        return folder.resolve("party.json");
    }
}
