package io.copse.cotraining;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Indices;
import io.copse.scorer.Scorer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PartyTest {
    private static final Privacy PRIVATE = new Privacy(2, 1e-5, -3, 3, 3);
    private static final List<Map<String, Object>> PEOPLE = people();

    @TempDir
    Path folder;

    /** Two views of one label, each correlated with it by 0.9. */
    private static List<Map<String, Object>> people() {
        SplittableRandom random = new SplittableRandom(1);
        return IntStream.range(0, 900)
                .<Map<String, Object>>mapToObj(row -> {
                    double label = random.nextGaussian();
                    return Map.of(
                            "id",
                            "p" + row,
                            "y",
                            label,
                            "a",
                            0.9 * label + 0.436 * random.nextGaussian(),
                            "b",
                            0.9 * label + 0.436 * random.nextGaussian(),
                            "kind",
                            row % 2 == 0 ? "oak" : "elm");
                })
                .toList();
    }

    /** Party a has labels only where its view is positive, and b where its own is negative. */
    private Party start(String name, String view, DoubleUnaryOperator relabel, @Nullable Privacy privacy)
            throws IOException {
        List<Map<String, Object>> rows = PEOPLE.subList(0, 100).stream()
                .filter(row -> (double) row.get(view) > 0 == view.equals("a"))
                .map(row -> Map.of(view, row.get(view), "kind", row.get("kind"), "y", relabel.applyAsDouble((double)
                        row.get("y"))))
                .toList();
        return Party.start(
                folder.resolve(name),
                rows,
                "y",
                PEOPLE.subList(100, 400).stream()
                        .map(row -> Map.of("id", row.get("id"), "kind", row.get("kind"), view, row.get(view)))
                        .toList(),
                "id",
                privacy);
    }

    private Exchange.RowAnswers exchange(Party asking, int count, Party answering) throws IOException {
        asking.ask(count, folder.resolve("request"));
        answering.answer(folder.resolve("request"), folder.resolve("answers"));
        return Exchange.ANSWERS.read(folder.resolve("answers"));
    }

    private double errorAfterLearning(Party party) throws IOException {
        party.learn(folder.resolve("answers"), folder.resolve("model"), true);
        Scorer scorer = Scorer.load(folder.resolve("model"));
        return Math.sqrt(PEOPLE.stream()
                .skip(400)
                .mapToDouble(row -> Math.pow(scorer.predict(row).mean() - (double) row.get("y"), 2))
                .average()
                .orElseThrow());
    }

    @Test
    void answersFillWhatAPartyHasNotSeen() throws IOException {
        Party asking = start("a", "a", label -> label, null);
        exchange(asking, 25, start("b", "b", label -> label, new Privacy(0.001, -3, 3)));
        double alone = errorAfterLearning(asking);

        exchange(asking, 1, start("c", "b", label -> label, null));

        assertThat(errorAfterLearning(asking)).isLessThan(0.54).isLessThan(alone - 0.03);
    }

    @Test
    void aPartyRefusesItsOwnAnswers() throws IOException {
        for (Party party : List.of(start("a", "a", label -> label, null), start("b", "b", label -> label, PRIVATE))) {
            exchange(party, 5, party);

            assertThatThrownBy(() -> errorAfterLearning(party)).hasMessageContaining("own answers");
        }
    }

    @Test
    void answersInOtherUnitsAreSetAside() throws IOException {
        Party asking = start("a", "a", label -> label, null);
        exchange(asking, 250, start("b", "a", label -> 9 - label / 10, null));

        assertThat(asking.learn(folder.resolve("answers"), folder.resolve("model"), false)
                        .warnings())
                .anyMatch(warning -> warning.contains("leaves them out"));
    }

    @Test
    void theNoiseIsDrawnOnceAndPaidForOnce() throws IOException {
        Party asking = start("a", "a", label -> label, null);
        Party answering = start("b", "b", label -> label, PRIVATE);
        assertThat(answering.account()).contains("epsilon 0.0 of 3.0");

        double[] first = exchange(asking, 5, answering).values();
        double[] again = exchange(asking, 5, Party.open(folder.resolve("b"))).values();

        assertThat(Arrays.copyOf(again, 5)).containsExactly(first, within(1e-12));
        assertThat(answering.account()).contains("epsilon 2.0 of 3.0");
        assertThat(exchange(asking, 1, start("c", "b", label -> label, PRIVATE)).values()[0])
                .isNotCloseTo(first[0], within(1e-9));
        assertThat(Files.getPosixFilePermissions(folder.resolve("b/party.json")))
                .allMatch(permission -> permission.name().startsWith("OWNER"));
    }

    @Test
    void aNewStartMustFitTheFirstBudget() throws IOException {
        exchange(start("a", "a", label -> label, null), 5, start("b", "b", label -> label, PRIVATE));

        assertThatThrownBy(() -> start("b", "b", label -> label, new Privacy(2, 1e-5, -3, 3, 50)))
                .hasMessageContainingAll("epsilon 2.0", "budget of 3.0");
        assertThatThrownBy(() -> start("b", "b", label -> label, null)).hasMessageContaining("budget");
        assertThatThrownBy(() -> start("a", "a", label -> label, PRIVATE)).hasMessageContaining("without privacy");
        assertThat(start("b", "b", label -> label, new Privacy(1, -3, 3)).account())
                .contains("epsilon 2.0 of 3.0");
    }

    @Test
    void privateLabelsReachOnlyTheMeanAndOnlyWithinTheirRange() throws IOException {
        start("b", "b", label -> 3, PRIVATE);
        start("c", "b", label -> 1000 + label, PRIVATE);
        start("d", "b", label -> label, PRIVATE);
        List<PartyState> states = new ArrayList<>();
        for (String name : List.of("b", "c", "d")) {
            PartyState state = Exchange.STATE.read(folder.resolve(name).resolve("party.json"));
            states.add(new PartyState(state.rows(), PRIVATE, new double[300], state.scale(), 0, 0, false, new int[0]));
        }
        int[] places = Indices.range(10);

        assertThat(states.get(1).advise(places).values())
                .isEqualTo(states.get(0).advise(places).values());
        assertThat(states.get(2).advise(places).covariance().values())
                .isEqualTo(states.get(0).advise(places).covariance().values());
        assertThat(states.get(2).asking(10).asked())
                .isEqualTo(states.get(0).asking(10).asked());
    }

    @Test
    void wrongFilesAreNamedAndKept() throws IOException {
        Party party = start("a", "a", label -> label, PRIVATE);
        Path notes = Files.writeString(folder.resolve("notes"), "mine");
        Path request = folder.resolve("request");
        Exchange.REQUEST.write(request, new Exchange.RowRequest(List.of("stranger")));

        assertThatThrownBy(() -> party.ask(3, notes)).hasMessageContaining("another path");
        assertThatThrownBy(() -> party.ask(301, request)).hasMessageContaining("1 to 300");
        assertThatThrownBy(() -> party.answer(notes, folder.resolve("out"))).hasMessageContaining("request file");
        assertThatThrownBy(() -> party.answer(request, folder.resolve("out")))
                .hasMessageContainingAll("'stranger'", "same ids");
        assertThatThrownBy(() -> party.learn(request, folder.resolve("model"), false))
                .hasMessageContaining("no answers file");
        assertThatThrownBy(() -> Party.open(folder)).hasMessageContaining("no party");
        assertThat(notes).hasContent("mine");
        assertThat(party.account()).contains("epsilon 0.0 of");
    }

    @Test
    void savedFilesOfVersionOneStillWork() throws IOException {
        Path saved = Path.of("src/test/resources/co-training");
        Files.copy(saved.resolve("party.json"), folder.resolve("party.json"));

        Party.open(folder).answer(saved.resolve("request.json"), folder.resolve("answers"));

        assertThat(Exchange.ANSWERS.read(folder.resolve("answers")).values())
                .containsExactly(
                        Exchange.ANSWERS.read(saved.resolve("answers.json")).values(), within(1e-9));
    }

    @Test
    void theHybridRuleNeedsThePriorAndThenFillsTheGapToo() throws IOException {
        Party asking = start("a", "a", label -> label, null);
        Party answering = start("b", "b", label -> label, null);
        Path answers = folder.resolve("answers");
        Path model = folder.resolve("hybrid");
        exchange(asking, 25, answering);
        // Earlier releases refuse a field that they do not know.
        assertThat(Files.readString(answers)).doesNotContain("prior");
        assertThatThrownBy(() -> asking.learn(answers, model, false, CoTrainingRule.HYBRID))
                .hasMessageContaining("--rule");

        answering.answer(folder.resolve("request"), answers, CoTrainingRule.HYBRID);

        assertThat(asking.learn(answers, model, false, CoTrainingRule.HYBRID).toString())
                .contains("25, by the hybrid rule");
        assertThat(Scorer.load(model).predict(Map.of("a", -1.5, "kind", "oak")).mean())
                .isCloseTo(-1.35, within(0.35));
    }
}
