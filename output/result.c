#include "output/result.h"

#include "base/text.h"
#include "output/hdf.h"
#include "output/path.h"
#include "output/vtu.h"
#include "output/xdmf.h"

#include <stdio.h>
#include <string.h>

typedef enum { FORMAT_VTU, FORMAT_PVTU, FORMAT_XDMF } Format;

/* The files of a result. */
typedef struct {
    Format format;
    const char *main;      /* the one to open; rank 0's */
    const char *stem;      /* of the files that it refers to */
    const char *companion; /* this rank's piece, or the HDF5 file */
} Names;

static Error *choose_format(const Comm *comm, const char *path, Format *format) {
    Target target;
    TRY(path_resolve(path, &target));
    bool stream = target_is_stream(&target);
    if (file_has_ending(path, ".xdmf"))
        *format = FORMAT_XDMF;
    else if (file_has_ending(path, ".pvtu"))
        *format = FORMAT_PVTU;
    else if (file_has_ending(path, ".vtu") || stream)
        *format = comm->size > 1 ? FORMAT_PVTU : FORMAT_VTU;
    else
        return error_input("cannot tell the format of %s; end its name in .vtu, .pvtu or .xdmf",
                           path);
    if (stream && *format != FORMAT_VTU)
        return error_input("cannot write %s: this result is several files, which a device or a "
                           "pipe cannot take; name a file, or pass --no-output",
                           path);
    return NULL;
}

/* `path` without its ending. What cannot stand in a reference to a file becomes %XX: bytes that
 * XML forbids, separators to XDMF or VTK, and a leading space, which readers strip. */
static Error *companion_stem(Pool *pool, const char *path, const char **stem) {
    const char *base = path_base(path), *ending = strrchr(base, '.');
    Text decoded;
    TRY(text_decode_legacy(pool, base, strlen(base), &decoded));
    bool utf8 = strcmp(decoded.bytes, base) == 0;
    char *text;
    NEW_ZERO(pool, text, 3 * strlen(path) + 1);
    char *end = mempcpy(text, path, base - path);
    for (const char *at = base; at < ending; at++) {
        unsigned char byte = *at;
        bool plain = byte >= (at == base ? '!' : ' ') && (byte < 0x80 || utf8);
        end += sprintf(end, plain && !strchr(":|\\", byte) ? "%c" : "%%%02X", byte);
    }
    *stem = text;
    return NULL;
}

static char *piece_name(Pool *pool, const char *stem, int rank) {
    return pool_format(pool, "%s.piece%d.vtu", stem, rank);
}

static Error *choose_names(Pool *pool, const Comm *comm, const char *path, Names *names) {
    *names = (Names){.main = path};
    TRY(choose_format(comm, path, &names->format));
    if (names->format == FORMAT_VTU)
        return NULL;
    TRY(companion_stem(pool, path, &names->stem));
    REQUIRE_MEMORY(names->companion = names->format == FORMAT_XDMF
                                          ? pool_format(pool, "%s.h5", names->stem)
                                          : piece_name(pool, names->stem, comm->rank));
    if (file_has_ending(path, ".vtu"))
        REQUIRE_MEMORY(names->main =
                           pool_format(pool, "%.*s.pvtu", (int)(strrchr(path, '.') - path), path));
    return NULL;
}

Error *result_name(Pool *pool, const Comm *comm, const char *path, const char **name) {
    Names names;
    TRY(choose_names(pool, comm, path, &names));
    *name = names.main;
    return NULL;
}

static Error *check_own_files(const Comm *comm, const char *path) {
    SCRATCH(scratch);
    Names names;
    TRY(choose_names(scratch, comm, path, &names));
    if (comm->rank == 0)
        TRY(staged_check(names.main));
    if (names.format == FORMAT_PVTU)
        return staged_check(names.companion);
    return names.format == FORMAT_XDMF && comm->rank == 0 ? hdf_check(names.companion) : NULL;
}

Error *result_check(const Comm *comm, const char *path) {
    return comm_agree(comm, check_own_files(comm, path));
}

static Error *check_own_files_apart(const Comm *comm, const char *path, const char *other) {
    SCRATCH(scratch);
    Names names;
    TRY(choose_names(scratch, comm, path, &names));
    if (path_same_file(names.main, other) ||
        (names.companion && path_same_file(names.companion, other)))
        return error_input("the result %s would overwrite %s; give one of them another name", path,
                           other);
    return NULL;
}

Error *result_check_apart(const Comm *comm, const char *path, const char *other) {
    return comm_agree(comm, check_own_files_apart(comm, path, other));
}

static Error *write_piece(const char *path, const Grid *grid, StagedFile *file) {
    TRY(staged_open(path, file));
    return vtu_write(file, grid);
}

static Error *write_index(const Names *names, const Grid *grid, StagedFile *file) {
    SCRATCH(scratch);
    int count = grid->flow->mesh->comm->size;
    const char **pieces;
    NEW(scratch, pieces, count);
    for (int rank = 0; rank < count; rank++)
        REQUIRE_MEMORY(pieces[rank] = piece_name(scratch, path_base(names->stem), rank));
    TRY(staged_open(names->main, file));
    return vtu_write_index(file, grid, pieces, count);
}

static Error *write_pieces(const Names *names, const Grid *grid) {
    const Comm *comm = grid->flow->mesh->comm;
    StagedFile files[2] = {{0}};
    bool indexed = names->format == FORMAT_PVTU;
    Error *error = write_piece(indexed ? names->companion : names->main, grid, &files[0]);
    if (!error && indexed && comm->rank == 0)
        error = write_index(names, grid, &files[1]);
    return staged_finish(comm, files, LENGTH(files), error);
}

Error *result_write(const char *path, const Flow *flow) {
    SCRATCH(scratch);
    const Comm *comm = flow->mesh->comm;
    Names names;
    TRY(comm_agree(comm, choose_names(scratch, comm, path, &names)));
    bool joined = names.format == FORMAT_XDMF;
    Grid grid;
    TRY(grid_of_flow(scratch, flow, joined ? GRID_JOINED : GRID_PIECE, &grid));
    return joined ? xdmf_write(names.main, names.companion, &grid) : write_pieces(&names, &grid);
}
