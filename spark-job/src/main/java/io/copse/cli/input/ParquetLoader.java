package io.copse.cli.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.copse.partitioning.files.Location;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Reads local Parquet files into {@link ParquetColumn}s with the Parquet library alone, and none of Hadoop's file systems. */
final class ParquetLoader {
    /** Where Spark notes its own types, which it prefers to the file's. */
    private static final String SPARK_SCHEMA = "org.apache.spark.sql.parquet.row.metadata";

    /** What a cell takes as text, roughly. Encodings make a file far smaller than that. */
    private static final int CELL_BYTES = 8;

    private final List<ParquetColumn> columns = new ArrayList<>();
    private List<Type> fields = List.of();
    private long bytesLeft;

    ParquetLoader(long mostBytes) {
        bytesLeft = mostBytes;
    }

    List<ParquetColumn> columns() {
        return columns;
    }

    /** Appends a file's rows, or returns false if it is not plain, is unlike the first, or is too large. */
    boolean add(Location file) throws IOException {
        // A configuration without defaults spares the parsing of Hadoop's XML.
        ParquetReadOptions options = HadoopReadOptions.builder(new Configuration(false))
                .usePageChecksumVerification(true)
                .build();
        try (ParquetFileReader reader = ParquetFileReader.open(new Bytes(file.read()), options)) {
            FileMetaData about = reader.getFileMetaData();
            MessageType schema = about.getSchema();
            for (BlockMetaData group : reader.getRowGroups()) {
                bytesLeft -= Math.max(
                        group.getTotalByteSize(),
                        Math.multiplyExact(group.getRowCount(), (long) CELL_BYTES * schema.getFieldCount()));
            }
            if (bytesLeft < 0
                    || !adopt(schema.getFields())
                    || !sparkAgrees(about.getKeyValueMetaData().get(SPARK_SCHEMA))) {
                return false;
            }
            GroupConverter unused = new GroupRecordConverter(schema).getRootConverter();
            List<ColumnDescriptor> descriptors = schema.getColumns();
            for (PageReadStore pages = reader.readNextRowGroup(); pages != null; pages = reader.readNextRowGroup()) {
                ColumnReadStoreImpl store = new ColumnReadStoreImpl(pages, unused, schema, about.getCreatedBy());
                for (int at = 0; at < columns.size(); at++) {
                    if (!columns.get(at).append(store.getColumnReader(descriptors.get(at)), pages.getRowCount())) {
                        return false;
                    }
                }
            }
            return true;
        }
    }

    private boolean adopt(List<Type> found) {
        if (!fields.isEmpty()) {
            return fields.equals(found);
        }
        fields = found;
        found.forEach(field -> ParquetColumn.of(field).ifPresent(columns::add));
        return !found.isEmpty()
                && columns.stream()
                                .map(column -> column.frame().name())
                                .distinct()
                                .count()
                        == found.size();
    }

    /** It does not if, say, whole numbers stand for intervals. */
    private boolean sparkAgrees(@Nullable String noted) throws IOException {
        if (noted == null) {
            return true;
        }
        JsonNode stated = new ObjectMapper().readTree(noted).path("fields");
        return stated.size() == columns.size()
                && IntStream.range(0, columns.size()).allMatch(at -> {
                    StructField own = columns.get(at).frame().source();
                    return stated.get(at).path("name").asText().equals(own.name())
                            && stated.get(at)
                                    .path("type")
                                    .asText()
                                    .equals(own.dataType().typeName());
                });
    }

    /** A file in memory. The Parquet of Spark 3.5 has no reader of plain files. */
    private static final class Bytes implements org.apache.parquet.io.InputFile {
        private final byte[] content;

        Bytes(byte[] content) {
            this.content = content;
        }

        @Override
        public long getLength() {
            return content.length;
        }

        @Override
        public SeekableInputStream newStream() {
            ByteArrayInputStream bytes = new ByteArrayInputStream(content);
            return new DelegatingSeekableInputStream(bytes) {
                @Override
                public long getPos() {
                    return getLength() - bytes.available();
                }

                @Override
                public void seek(long position) throws IOException {
                    bytes.reset();
                    bytes.skipNBytes(position);
                }
            };
        }
    }
}
