package io.copse.partitioning.specialist.suggest;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.specialist.shared.acquisition.LinearLimit;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.table.ConstantSums;
import io.copse.partitioning.table.Feature;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The user's linear constraints, and the sums that were constant in training. A constraint on the same sum replaces one. */
final class SearchConstraints {
    private final List<String> stated;
    private final List<String> keptSums = new ArrayList<>();
    private final List<LinearLimit> limits = new ArrayList<>();

    SearchConstraints(Model model, List<String> stated) {
        this.stated = stated;
        List<Feature> features = model.features();
        List<LinearLimit> own = stated.stream()
                .flatMap(text -> ConstraintParser.parse(text, features).stream())
                .toList();
        limits.addAll(own);
        for (ConstantSums.ConstantSum sum : ConstantSums.in(model.reading(), features)) {
            LinearLimit limit = new LinearLimit(
                    Vectors.of(
                            features.size(),
                            index -> sum.features().contains(features.get(index).name()) ? 1 : 0),
                    sum.total(),
                    sum.total());
            if (own.stream().noneMatch(other -> other.isOnSumOf(limit))) {
                limits.add(limit);
                keptSums.add(sum.toString());
            }
        }
    }

    List<LinearLimit> limits() {
        return limits;
    }

    InvalidInputException unmet() {
        return new InvalidInputException(
                "No row was found with "
                        + Stream.concat(
                                        stated.stream(),
                                        keptSums.stream().map(sum -> sum + " (as in every training row)"))
                                .collect(Collectors.joining(" and "))
                        + ". Widen the features' bounds or choices, which are the training rows' unless you give them, call whole numbers continuous, or loosen a constraint.");
    }
}
