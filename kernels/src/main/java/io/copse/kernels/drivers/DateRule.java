package io.copse.kernels.drivers;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;

/**
 * A day that comes back.
 *
 * @param id which of its kind
 * @param shift so many days after it
 */
record DateRule(Kind kind, int id, int shift) implements Serializable {
    /** Saved models hold these names. */
    enum Kind {
        DAY_OF_MONTH,
        MONTH_END,
        DATE,
        NTH_WEEKDAY,
        LAST_WEEKDAY;

        /** Negative if the date is none of this kind. */
        int idOf(LocalDate date) {
            int weekdayOfMonth = 7 * date.getMonthValue() + date.getDayOfWeek().getValue() - 1;
            int daysLeft = date.lengthOfMonth() - date.getDayOfMonth();
            return switch (this) {
                case DAY_OF_MONTH -> date.getDayOfMonth();
                case MONTH_END -> daysLeft == 0 ? 0 : -1;
                case DATE -> 32 * date.getMonthValue() + date.getDayOfMonth();
                case NTH_WEEKDAY ->
                    date.getDayOfMonth() > 28 ? -1 : 4 * weekdayOfMonth + (date.getDayOfMonth() - 1) / 7;
                case LAST_WEEKDAY -> daysLeft < 7 ? weekdayOfMonth : -1;
            };
        }

        boolean isMonthly() {
            return this == DAY_OF_MONTH || this == MONTH_END;
        }
    }

    static DateRule read(BinaryReader in) {
        return new DateRule(in.readName(Kind.class), in.readInt(), in.readInt());
    }

    void write(BinaryWriter out) {
        out.writeString(kind.name());
        out.writeInt(id);
        out.writeInt(shift);
    }

    /** Whether it falls on any of so many days, which count from 1970. */
    boolean fallsIn(long firstDay, int days) {
        for (long day = firstDay; day < firstDay + days; day++) {
            if (kind.idOf(LocalDate.ofEpochDay(day - shift)) == id) {
                return true;
            }
        }
        return false;
    }

    DateRule shifted(int days) {
        return new DateRule(kind, id, shift + days);
    }

    @Override
    public String toString() {
        String day = switch (kind) {
            case DAY_OF_MONTH -> "day " + id + " of each month";
            case MONTH_END -> "the last day of each month";
            case DATE -> id % 32 + " " + month(id / 32);
            case NTH_WEEKDAY ->
                "the " + List.of("first", "second", "third", "fourth").get(id % 4) + " " + weekdayOfMonth(id / 4);
            case LAST_WEEKDAY -> "the last " + weekdayOfMonth(id);
        };
        return shift == 0 ? day : String.format(Locale.ROOT, "%s %+d", day, shift);
    }

    private static String weekdayOfMonth(int id) {
        return capitalised(DayOfWeek.of(id % 7 + 1)) + " of " + month(id / 7);
    }

    private static String month(int month) {
        return capitalised(java.time.Month.of(month));
    }

    private static String capitalised(Enum<?> value) {
        return value.name().charAt(0) + value.name().substring(1).toLowerCase(Locale.ROOT);
    }
}
