package io.copse.cli.input;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.Layout;
import io.copse.cli.input.csv.RowSplitter.QuoteException;
import io.copse.cli.input.csv.TableProfile;
import io.copse.cli.progress.Progress;
import io.copse.partitioning.engine.Engine;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One pass over parts of a table. A fault travels as data, since a task that threw would be retried and logged.
 *
 * @param part the first part with a fault, or else the first part
 */
record CsvScan(int part, TableProfile profile, @Nullable InvalidInputException fault) implements Serializable {
    private static final String STEP = "Checking the input";

    static CsvScan of(List<CsvPart> parts, Layout layout, Engine engine, Progress progress) {
        List<Numbered> numbered = IntStream.range(0, parts.size())
                .mapToObj(index -> new Numbered(index, parts.get(index)))
                .toList();
        CsvScan nothing = new CsvScan(parts.size(), new TableProfile(layout), null);
        return progress.during(
                STEP, () -> engine.distribute(numbered).reduce(STEP, nothing, Numbered::scan, CsvScan::merge));
    }

    /**
     * Whether a quoted value may span two parts. If one does, the earlier part ends within quotes, so that is the first
     * fault whatever the later part made of its lines.
     */
    boolean endedInQuotes() {
        return fault instanceof QuoteException;
    }

    boolean dependsOnEscape() {
        return fault instanceof QuoteException quote && quote.dependsOnEscape();
    }

    /** Whether it read more rows than the other before it met its fault, or met none. */
    boolean gotFurtherThan(CsvScan other) {
        return fault == null || (part != other.part ? part > other.part : profile.rows() > other.profile.rows());
    }

    private CsvScan merge(CsvScan other) {
        CsvScan earlier = part <= other.part ? this : other;
        CsvScan later = part <= other.part ? other : this;
        if (earlier.fault != null || later.fault != null) {
            return earlier.fault != null ? earlier : later;
        }
        earlier.profile.merge(later.profile);
        return earlier;
    }

    private record Numbered(int index, CsvPart part) implements Serializable {
        CsvScan scan() {
            TableProfile profile = new TableProfile(part.layout());
            try (CsvPart.RowIterator rows = part.rows(profile::skip)) {
                rows.forEachRemaining(profile::add);
                return new CsvScan(index, profile, null);
            } catch (InvalidInputException fault) {
                return new CsvScan(index, profile, fault);
            }
        }
    }
}
