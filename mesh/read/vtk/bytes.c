/* An array opens with its size. A compressed one opens with its count of blocks, the size of a
 * block and of the last one, and then the compressed size of each. */
#include "mesh/read/vtk/bytes.h"

#include <libdeflate.h>
#include <lz4.h>
#include <lzma.h>
#include <string.h>

#define MEND "the file is damaged or cut off; export or copy it again"

/* None of the compressors packs tighter, so no memory is taken for a size that is a lie. */
enum { RATIO_MAX = 8192 };

typedef struct {
    const char *at, *end;
    bool base64, big_endian;
    int header_bytes;
    unsigned bits, bit_count; /* decoded, and not yet taken */
} Stream;

bool vtk_is_big_endian(const VtkDocument *document) {
    return strcmp(document->byte_order, "BigEndian") == 0;
}

static int base64_digit(unsigned char c) {
    if (c >= 'a')
        return c <= 'z' ? c - 'a' + 26 : -1;
    if (c >= 'A')
        return c <= 'Z' ? c - 'A' : -1;
    return c >= '0' && c <= '9' ? c - '0' + 52 : c == '+' ? 62 : c == '/' ? 63 : -1;
}

/* Writers encode a header with its data or apart from it, so padding may come anywhere. */
static bool take_base64(Stream *stream, uint8_t *bytes, size_t size) {
    Stream s = *stream;
    while (size && s.at < s.end) {
        unsigned char c = *s.at++;
        int digit = base64_digit(c);
        if (digit < 0 && c != '=' && c > ' ')
            break;
        s.bits = digit < 0 ? s.bits : s.bits << 6 | digit;
        s.bit_count = c == '=' ? 0 : s.bit_count + (digit < 0 ? 0 : 6);
        if (s.bit_count >= 8) {
            s.bit_count -= 8;
            *bytes++ = s.bits >> s.bit_count;
            size--;
        }
    }
    *stream = s;
    return size == 0;
}

static Error *take(Pool *pool, Stream *stream, uint64_t size, const uint8_t **bytes) {
    if (size > (uint64_t)(stream->end - stream->at))
        return error_input("its data ends too soon: " MEND);
    if (!stream->base64) {
        *bytes = (const uint8_t *)stream->at;
        stream->at += size;
        return NULL;
    }
    uint8_t *decoded;
    NEW(pool, decoded, size);
    *bytes = decoded;
    return take_base64(stream, decoded, size) ? NULL : error_input("its data ends too soon: " MEND);
}

static uint64_t header_at(const Stream *stream, const uint8_t *header, size_t index) {
    return vtk_unsigned(header + index * stream->header_bytes, stream->header_bytes,
                        stream->big_endian);
}

static Error *refuse_size(void) {
    return error_input("its size does not fit the counts of points and cells: " MEND);
}

/* True if the block unpacks to exactly `size` bytes. */
typedef bool Unpacker(const uint8_t *packed, size_t packed_size, uint8_t *plain, size_t size);

static bool unpack_zlib(const uint8_t *packed, size_t packed_size, uint8_t *plain, size_t size) {
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    bool done = decompressor && libdeflate_zlib_decompress(decompressor, packed, packed_size, plain,
                                                           size, NULL) == LIBDEFLATE_SUCCESS;
    libdeflate_free_decompressor(decompressor);
    return done;
}

static bool unpack_lz4(const uint8_t *packed, size_t packed_size, uint8_t *plain, size_t size) {
    return packed_size <= INT32_MAX && size <= INT32_MAX &&
           LZ4_decompress_safe((const char *)packed, (char *)plain, (int)packed_size, (int)size) ==
               (int)size;
}

static bool unpack_lzma(const uint8_t *packed, size_t packed_size, uint8_t *plain, size_t size) {
    uint64_t memory = 128 << 20; /* twice what the highest level needs */
    size_t taken = 0, made = 0;
    return lzma_stream_buffer_decode(&memory, 0, NULL, packed, &taken, packed_size, plain, &made,
                                     size) == LZMA_OK &&
           made == size;
}

static Error *find_unpacker(const char *compressor, Unpacker **unpack) {
    *unpack = strcmp(compressor, "vtkZLibDataCompressor") == 0   ? unpack_zlib
              : strcmp(compressor, "vtkLZ4DataCompressor") == 0  ? unpack_lz4
              : strcmp(compressor, "vtkLZMADataCompressor") == 0 ? unpack_lzma
                                                                 : NULL;
    return *unpack ? NULL
                   : error_input("the compressor %.40s is not known: save the file with zlib, LZ4, "
                                 "LZMA or none",
                                 compressor);
}

static Error *read_blocks(Pool *pool, Stream *stream, Unpacker *unpack, size_t size,
                          const uint8_t **bytes) {
    SCRATCH(scratch);
    const uint8_t *header, *packed_sizes, *packed;
    TRY(take(scratch, stream, (uint64_t)3 * stream->header_bytes, &header));
    uint64_t blocks = header_at(stream, header, 0), block = header_at(stream, header, 1);
    uint64_t last = header_at(stream, header, 2) ? header_at(stream, header, 2) : block;
    if (!block || blocks != (size - 1) / block + 1 || (blocks - 1) * block + last != size)
        return refuse_size();
    if (size / RATIO_MAX > (size_t)(stream->end - stream->at))
        return error_input("its data ends too soon: " MEND);
    TRY(take(scratch, stream, blocks * stream->header_bytes, &packed_sizes));
    uint8_t *plain;
    NEW(pool, plain, size);
    for (size_t i = 0; i < blocks; i++) {
        uint64_t packed_size = header_at(stream, packed_sizes, i);
        TRY(take(scratch, stream, packed_size, &packed));
        if (!unpack(packed, packed_size, plain + i * block, i + 1 < blocks ? block : last))
            return error_input("its data cannot be unpacked: " MEND);
    }
    *bytes = plain;
    return NULL;
}

static Error *open_stream(const VtkDocument *document, const VtkArray *array, Stream *stream) {
    *stream = (Stream){array->content.bytes, array->content.bytes + array->content.size,
                       .base64 = true, .big_endian = vtk_is_big_endian(document),
                       .header_bytes = strcmp(document->header_type, "UInt64") == 0 ? 8 : 4};
    if (strcmp(array->format, "appended") != 0)
        return NULL;
    if (!document->appended || array->offset > document->end - document->appended)
        return error_input("its data is missing: " MEND);
    stream->at = document->appended + array->offset;
    stream->end = document->end;
    stream->base64 = !document->appended_raw;
    return NULL;
}

Error *vtk_read_bytes(Pool *pool, const VtkDocument *document, const VtkArray *array, size_t size,
                      const uint8_t **bytes) {
    Stream stream;
    TRY(open_stream(document, array, &stream));
    if (*document->compressor) {
        Unpacker *unpack;
        TRY(find_unpacker(document->compressor, &unpack));
        return read_blocks(pool, &stream, unpack, size, bytes);
    }
    const uint8_t *header;
    TRY(take(pool, &stream, stream.header_bytes, &header));
    return header_at(&stream, header, 0) == size ? take(pool, &stream, size, bytes) : refuse_size();
}
