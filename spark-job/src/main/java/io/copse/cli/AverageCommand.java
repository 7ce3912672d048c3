package io.copse.cli;

import io.copse.cli.input.Field;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.cli.job.Destination;
import io.copse.cli.job.Job;
import io.copse.cli.job.OpenModel;
import io.copse.cli.job.Session;
import io.copse.partitioning.model.RegionAverages;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryRow;
import io.copse.training.Choices;
import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "average", description = "Average the label over the cells of a map's regions, with an interval.")
final class AverageCommand extends SessionCommand {
    private static final List<String> FIGURES = List.of("rows", "prediction", "variance", "lower", "upper");

    @Option(names = "--model", required = true, paramLabel = "DIR", description = "A saved model.")
    String model = "";

    @Mixin
    InputOptions input = new InputOptions();

    @Option(
            names = "--by",
            paramLabel = "COL",
            description = "The column that names each row's region. Default: all rows are one region.")
    String by = "";

    @Option(
            names = "--weight",
            paramLabel = "COL",
            description = "How much each row counts, such as its area. Default: equally.")
    String weight = "";

    @Option(names = "--interval-level", paramLabel = "P", description = "Of lower to upper. Default: ${DEFAULT-VALUE}.")
    double level = Choices.INTERVAL_LEVEL;

    @Mixin
    CsvOutputOptions output = new CsvOutputOptions();

    @Override
    void run(Session session) throws IOException {
        Destination destination = output.destination("averages");
        destination.check(session, input.path);
        OpenModel saved = new OpenModel(session.locate(model));
        Job job = session.open(input.path, input.csv(saved.model()), false);
        List<@Nullable Object[]> cells = job.cells(
                saved,
                List.of(field(job, Feature.category(by), "--by"), field(job, Feature.number(weight), "--weight")));
        IntFunction<QueryRow> rows = row -> position -> cells.get(row)[position];
        saved.model().encoder().unseenAmong(cells.size(), rows).warnings().forEach(session.progress()::warn);
        List<RegionAverages.Region> regions = session.progress()
                .during(
                        "Averaging",
                        () -> RegionAverages.of(saved.model(), saved::shard, cells.size(), rows, by, weight, level));
        CsvFormat format = CsvFormat.standard(by.isEmpty() ? List.of() : List.of(by));
        destination.writeCsv(session, format, out -> {
            out.write(format.header(FIGURES.stream()
                            .map(name -> name.equalsIgnoreCase(by) ? name + "_" : name)
                            .toList())
                    + '\n');
            for (RegionAverages.Region region : regions) {
                String count = Integer.toString(region.rows());
                out.write(format.extend(
                                by.isEmpty() ? count : format.join(List.of(region.key(), count)),
                                new double[] {region.mean(), region.variance(), region.lower(), region.upper()})
                        + '\n');
            }
        });
    }

    private static Field field(Job job, Feature column, String flag) {
        return column.name().isEmpty()
                ? Field.absent(column)
                : new Field(job.table().require(column.name(), flag + " names"), column);
    }
}
