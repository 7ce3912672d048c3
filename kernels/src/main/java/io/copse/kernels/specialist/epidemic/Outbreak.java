package io.copse.kernels.specialist.epidemic;

import io.copse.kernels.optimize.Minimum;
import io.copse.kernels.optimize.Simplex;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The compartments of one region, day by day.
 *
 * @param transmissions from each day to the next
 */
record Outbreak(Disease disease, List<Disease.Compartments> days, List<Double> transmissions) {
    /** Short of everyone, where the transmission rate would be infinite. */
    private static final double MOST_INFECTED = 0.95;

    private static final int EVALUATIONS = 120;

    /** The first day's people, and the weighted squared error of the deaths that follow from them. */
    record Onset(Disease.Compartments first, double loss) {}

    /** @param cases cumulative, positive, and a constant share of all infections */
    static Outbreak following(Disease disease, Disease.Compartments first, double[] cases) {
        Outbreak outbreak = new Outbreak(disease, new ArrayList<>(List.of(first)), new ArrayList<>());
        double perCase =
                Math.min(first.infected() / cases[0], MOST_INFECTED * first.population() / cases[cases.length - 1]);
        for (int day = 1; day < cases.length; day++) {
            double infections = Math.min(
                    perCase * (cases[day] - cases[day - 1]), outbreak.last().susceptible() / 2);
            outbreak.add(infections, disease.transmission(outbreak.last(), infections));
        }
        return outbreak;
    }

    /** The deaths tell how many infections a case stands for. The latest days weigh most. */
    static Onset fit(Disease disease, double population, double[] cases, double[] deaths) {
        int count = cases.length;
        double most = MOST_INFECTED * population * cases[0] / cases[count - 1];
        Function<double[], Disease.Compartments> first = point -> {
            double ill = Math.min(most, Math.exp(point[0]));
            double infectious = ill / (1 + Math.exp(point[1]));
            return new Disease.Compartments(
                    population, Math.min(most, ill + deaths[0]), infectious, ill - infectious, deaths[0]);
        };
        double[] start = {
            Math.log(Math.min(most / 2, (deaths[count - 1] + 1) / disease.fatality() * cases[0] / cases[count - 1])), 0
        };
        Minimum best = Simplex.minimize(
                point -> {
                    double[] dead =
                            following(disease, first.apply(point), cases).dead();
                    double loss = IntStream.range(0, count)
                            .mapToDouble(day -> Math.pow((deaths[day] - dead[day]) / (count - day), 2))
                            .sum();
                    // Late deaths say little of how the first cases divide, so that stays near a half.
                    return Math.log(loss + 1e-6) + point[1] * point[1] / 20;
                },
                start,
                EVALUATIONS,
                1e-4);
        return new Onset(first.apply(best.point()), Math.exp(best.value()));
    }

    void advance(double transmission) {
        add(disease.infections(last(), transmission), transmission);
    }

    /** At which the reproduction number is 1. */
    double steadyTransmission() {
        return disease.recovery() * last().population() / last().susceptible();
    }

    double[] dead() {
        return days.stream().mapToDouble(Disease.Compartments::dead).toArray();
    }

    private Disease.Compartments last() {
        return days.get(days.size() - 1);
    }

    private void add(double infections, double transmission) {
        days.add(disease.next(last(), infections, transmission));
        transmissions.add(transmission);
    }
}
