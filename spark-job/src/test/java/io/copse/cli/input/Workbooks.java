package io.copse.cli.input;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes small .xlsx workbooks. Style 1 is a date, 2 a date and a time, 3 a number with the unit "days", and 4 a percentage. */
public final class Workbooks {
    private Workbooks() {}

    /** The sheets are named S1, S2 and so on, and given as their rows' XML, which merged ranges may follow. The text "chart" is a chart sheet. */
    public static byte[] of(boolean from1904, String... sheets) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            StringBuilder names = new StringBuilder();
            StringBuilder links = new StringBuilder();
            for (int i = 1; i <= sheets.length; i++) {
                names.append("<sheet name='S%d' sheetId='%<d' r:id='r%<d'/>".formatted(i));
                links.append("<Relationship Id='r%d' Target='s%<d.xml' Type='/%s'/>"
                        .formatted(i, sheets[i - 1].equals("chart") ? "chartsheet" : "worksheet"));
                String[] parts = (sheets[i - 1] + "<mergeCells></mergeCells>").split("(?=<mergeCells>)", -1);
                put(
                        zip,
                        "xl/s" + i + ".xml",
                        "<worksheet><sheetData>" + (parts.length > 1 ? parts[0] : "") + "</sheetData>"
                                + parts[Math.min(1, parts.length - 1)] + "</worksheet>");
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
                            + from1904 + "'/><sheets>" + names + "</sheets><calcPr fullCalcOnLoad='1'/></workbook>");
            put(
                    zip,
                    "xl/styles.xml",
                    "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[Red]0 \"days\"'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='22'/><xf numFmtId='164'/><xf numFmtId='9'/></cellXfs><dxfs><dxf><numFmt numFmtId='14' formatCode='0%'/></dxf></dxfs></styleSheet>");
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
