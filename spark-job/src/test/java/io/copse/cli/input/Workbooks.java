package io.copse.cli.input;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes small .xlsx workbooks. Style 1 is a date, 2 a date and a time, and 3 a number with the unit "days". */
public final class Workbooks {
    private Workbooks() {}

    /** The sheets are named S1, S2 and so on, and given as their rows' XML. */
    public static byte[] of(boolean from1904, String... sheets) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            StringBuilder names = new StringBuilder();
            StringBuilder links = new StringBuilder();
            for (int i = 1; i <= sheets.length; i++) {
                names.append("<sheet name='S%d' sheetId='%<d' r:id='r%<d'/>".formatted(i));
                links.append("<Relationship Id='r%d' Target='s%<d.xml'/>".formatted(i));
                put(zip, "xl/s" + i + ".xml", "<worksheet><sheetData>" + sheets[i - 1] + "</sheetData></worksheet>");
            }
            put(
                    zip,
                    "[Content_Types].xml",
                    "<Types><Override PartName='/xl/styles.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml'/></Types>");
            put(zip, "xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
            put(
                    zip,
                    "xl/workbook.xml",
                    "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><workbookPr date1904='"
                            + from1904 + "'/><sheets>" + names + "</sheets></workbook>");
            put(
                    zip,
                    "xl/styles.xml",
                    "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[Red]0 \"days\"'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='22'/><xf numFmtId='164'/></cellXfs></styleSheet>");
        }
        return bytes.toByteArray();
    }

    /** A cell that starts with a digit is a number, with its style after an @. */
    public static String row(int number, String... cells) {
        StringBuilder xml = new StringBuilder("<row r='" + number + "'>");
        for (String cell : cells) {
            String[] parts = (cell + "@0").split("@", -1);
            xml.append(
                    cell.matches("\\d.*")
                            ? "<c s='" + parts[1] + "'><v>" + parts[0] + "</v></c>"
                            : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>");
        }
        return xml + "</row>";
    }

    private static void put(ZipOutputStream zip, String name, String xml) throws IOException {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(xml.getBytes(StandardCharsets.UTF_8));
    }
}
