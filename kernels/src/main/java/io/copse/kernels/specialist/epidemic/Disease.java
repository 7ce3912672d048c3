package io.copse.kernels.specialist.epidemic;

import java.io.Serializable;

/**
 * The constants of the SIRDC model, whose people are susceptible, infectious, resolving, dead or recovered.
 *
 * @param recovery the daily rate at which people stop being infectious
 * @param resolution the daily rate at which they then die or recover
 * @param fatality the share of them who die
 */
public record Disease(double recovery, double resolution, double fatality) implements Serializable {
    private static final int MOST_STEPS = 60;
    private static final double TOLERANCE = 1e-13;

    /** One day's people, of whom {@code infected} have ever been infected. */
    public record Compartments(double population, double infected, double infectious, double resolving, double dead) {
        double susceptible() {
            return population - infected;
        }
    }

    /** The transmission rate that infects so many within a day. */
    double transmission(Compartments today, double infections) {
        double needed = -Math.log1p(-infections / today.susceptible()) * 2 * today.population / today.infectious;
        double share = (today.susceptible() - infections / 2) / today.population;
        // The root of a convex, rising function, by Newton's method from above.
        double rate = Math.min(needed, (recovery + Math.log1p(needed) + 1) / share);
        for (int step = 0; step < MOST_STEPS; step++) {
            double growth = Math.exp(rate * share - recovery);
            double change = (rate * (1 + growth) - needed) / (1 + growth * (1 + rate * share));
            rate -= change;
            if (!(Math.abs(change) > TOLERANCE)) {
                break;
            }
        }
        return rate;
    }

    /** The inverse of {@link #transmission}. */
    double infections(Compartments today, double transmission) {
        double infections = 0;
        for (int step = 0; step < MOST_STEPS; step++) {
            double before = infections;
            infections = -today.susceptible()
                    * Math.expm1(-transmission
                            * (today.infectious + infectious(today, infections, transmission))
                            / (2 * today.population));
            if (Math.abs(infections - before) <= TOLERANCE * infections) {
                break;
            }
        }
        return infections;
    }

    Compartments next(Compartments today, double infections, double transmission) {
        double infectious = infectious(today, infections, transmission);
        double resolving = ((1 - resolution / 2) * today.resolving + recovery * (today.infectious + infectious) / 2)
                / (1 + resolution / 2);
        return new Compartments(
                today.population,
                today.infected + infections,
                infectious,
                resolving,
                today.dead + fatality * resolution * (today.resolving + resolving) / 2);
    }

    private double infectious(Compartments today, double infections, double transmission) {
        return today.infectious
                * Math.exp(transmission * (today.susceptible() - infections / 2) / today.population - recovery);
    }
}
