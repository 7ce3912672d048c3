package io.copse.cli.input.csv;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dhatim.fastexcel.reader.Sheet;

/** What the reader of workbooks leaves out or gets wrong, from the archive's own XML. */
final class WorkbookFacts {
    private final WorkbookArchive archive;

    /** The workbook's links to its parts. */
    private final List<Map<String, String>> links;

    WorkbookFacts(WorkbookArchive archive) throws IOException {
        this.archive = archive;
        links = elements("workbook.xml.rels", "Relationship", "");
    }

    /** Whether it holds cells, and not just a chart. */
    boolean hasCells(Sheet sheet) {
        return !link(sheet, "Type").endsWith("/chartsheet");
    }

    /** The cells' own. The reader lets those of conditional formatting, which follow them, take their ids. */
    Map<String, String> formats() throws IOException {
        return elements("styles.xml", "numFmt", "cellXfs").stream()
                .collect(Collectors.toMap(
                        format -> format.getOrDefault("numFmtId", ""),
                        format -> format.getOrDefault("formatCode", ""),
                        (first, second) -> second));
    }

    /** As in A2:A31. */
    List<String> mergedRanges(Sheet sheet) throws IOException {
        return !archive.mergesCells()
                ? List.of()
                : elements(link(sheet, "Target").replaceFirst("^(\\.*/)+", ""), "mergeCell", "").stream()
                        .map(range -> range.getOrDefault("ref", ""))
                        .filter(range -> range.contains(":"))
                        .toList();
    }

    /** A program that cannot calculate saves nothing for its formulas, or saves 0 and asks whoever opens the file to calculate them. */
    Set<String> unsavedResults() throws IOException {
        if (archive.holdsResults()) {
            return Set.of();
        }
        return elements("workbook.xml", "calcPr", "").stream()
                        .anyMatch(settings ->
                                settings.getOrDefault("fullCalcOnLoad", "").matches("1|true"))
                ? Set.of("", "0")
                : Set.of("");
    }

    private String link(Sheet sheet, String attribute) {
        return links.stream()
                .filter(link -> sheet.getId().equals(link.get("Id")))
                .map(link -> link.getOrDefault(attribute, ""))
                .findFirst()
                .orElse("");
    }

    /** The attributes of each such element of a part, above the element {@code end}. */
    private List<Map<String, String>> elements(String part, String name, String end) throws IOException {
        List<Map<String, String>> found = new ArrayList<>();
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        archive.read(part, content -> {
            try {
                XMLStreamReader xml = factory.createXMLStreamReader(content);
                while (xml.hasNext()
                        && !(xml.next() == XMLStreamReader.START_ELEMENT
                                && xml.getLocalName().equals(end))) {
                    if (xml.isStartElement() && xml.getLocalName().equals(name)) {
                        found.add(IntStream.range(0, xml.getAttributeCount())
                                .boxed()
                                .collect(Collectors.toMap(
                                        xml::getAttributeLocalName, xml::getAttributeValue, (first, second) -> first)));
                    }
                }
            } catch (XMLStreamException malformed) {
                throw new IOException(malformed);
            }
        });
        return found;
    }
}
