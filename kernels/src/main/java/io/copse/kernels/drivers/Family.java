package io.copse.kernels.drivers;

/** Columns of the regression that share a penalty. Saved models hold this order. */
enum Family {
    /** A slope within each block, so that a covariate gets no credit for a trend. */
    TREND(Role.NUISANCE, true),
    /** Seasons of a time that is a plain number. */
    CYCLE(Role.PROFILE, true),
    DAY(Role.PROFILE, true),
    WEEK(Role.PROFILE, true),
    /** How a weekend's day differs from a working one's. */
    WEEKEND(Role.PROFILE, true),
    YEAR(Role.PROFILE, true),
    MONTH_LENGTH(Role.EVENT, false),
    WORKING_DAYS(Role.EVENT, false),
    DATES(Role.EVENT, true),
    WEEKEND_DATES(Role.EVENT, false),
    HOLIDAYS(Role.EVENT, true),
    EACH_HOLIDAY(Role.EVENT, false),
    LINE(Role.COVARIATE, true),
    BEND(Role.COVARIATE, false),
    BY_HOUR(Role.COVARIATE, false),
    LAG(Role.MEMORY, false),
    AVERAGE(Role.MEMORY, false),
    AVERAGE_BEND(Role.MEMORY, false),
    AVERAGE_BY_HOUR(Role.MEMORY, false);

    /** A Kalman filter learns the first two from one long series alone, and the others not. */
    enum Role {
        NUISANCE,
        PROFILE,
        EVENT,
        COVARIATE,
        MEMORY
    }

    final Role role;
    /** Whether a series or a group may depart from the shared coefficients. */
    final boolean varies;

    Family(Role role, boolean varies) {
        this.role = role;
        this.varies = varies;
    }

    boolean isSeasonal() {
        return role == Role.NUISANCE || role == Role.PROFILE;
    }

    boolean isOfCovariate() {
        return role == Role.COVARIATE || role == Role.MEMORY;
    }
}
