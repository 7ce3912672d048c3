package io.copse.kernels.statespace;

import io.copse.kernels.data.Parallel;
import java.util.List;

/**
 * Joins the messages of consecutive ranges by cyclic reduction (Loper, Blei, Cunningham and Paninski, 2021). Each level
 * eliminates every second state between ranges, all independently, until one range is left; going back down then gives
 * each range its surroundings, with which its {@link Smoother} equals that of the whole series.
 *
 * <p>The paper reduces blocks of the precision matrix, down to single rows. We reduce covariances, which survives tied
 * times and tiny gaps, and leave the inside of a range to one task's filter, which does less work.
 *
 * @param logLikelihood of the whole series
 */
public record CyclicReduction(List<RangeBoundary> surroundings, double logLikelihood) {
    /** For at least one message. The threads do not change the result. */
    public static CyclicReduction join(StateSpaceModel model, List<RangeMessage> messages, int threads) {
        if (messages.size() == 1) {
            RangeBoundary none = RangeBoundary.none(model.layout().width());
            return new CyclicReduction(
                    List.of(none),
                    Link.of(model, none.before(), messages.get(0)).logLikelihood());
        }
        // An odd range out passes to the next level as it is.
        int pairs = messages.size() / 2;
        int groups = messages.size() - pairs;
        CyclicReduction coarser = join(
                model,
                Parallel.map(
                        threads,
                        groups,
                        group -> group < pairs
                                ? Link.merge(model, messages.get(2 * group), messages.get(2 * group + 1))
                                : messages.get(2 * group)),
                threads);
        List<List<RangeBoundary>> parts = Parallel.map(
                threads,
                groups,
                group -> group < pairs
                        ? divide(
                                model,
                                coarser.surroundings.get(group),
                                messages.get(2 * group),
                                messages.get(2 * group + 1))
                        : List.of(coarser.surroundings.get(group)));
        return new CyclicReduction(parts.stream().flatMap(List::stream).toList(), coarser.logLikelihood);
    }

    /** From the surroundings of a pair of ranges to those of each. */
    private static List<RangeBoundary> divide(
            StateSpaceModel model, RangeBoundary pair, RangeMessage earlier, RangeMessage later) {
        FilteredState between = Link.of(model, pair.before(), earlier).after();
        BackwardInformation hindsight = Link.of(model, between, later).absorb(pair.after());
        Transition transition = Transition.of(model);
        if (transition.span(later.firstTime() - between.time())) {
            transition.applyTransposed(hindsight.score());
            transition.propagateBack(hindsight.curvature());
        }
        return List.of(new RangeBoundary(pair.before(), hindsight), new RangeBoundary(between, pair.after()));
    }
}
