#include "output/hdf.h"

#include "output/path.h"

#include <errno.h>
#include <hdf5.h>
#include <string.h>

enum { BUFFER_BYTES = 1 << 20 };

struct Hdf {
    const Comm *comm;
    const char *path;
    Error *error;
    hid_t file, data_set; /* open on rank 0 alone */

    NumberType type;
    int columns;
    size_t row_size;
    int64_t rows_written, rows_held;
    char *buffer;
};

static bool is_writing(const Hdf *hdf) {
    return hdf->comm->rank == 0 && !hdf->error;
}

/* Passes on what an HDF5 call returned, and records the first failure. */
static hid_t checked(Hdf *hdf, hid_t outcome) {
    if (outcome < 0 && !hdf->error)
        hdf->error = path_write_error(hdf->path, errno ? errno : EIO);
    errno = 0;
    return outcome;
}

static hid_t native_type(NumberType type) {
    return type == NUMBER_DOUBLE  ? H5T_NATIVE_DOUBLE
           : type == NUMBER_INT64 ? H5T_NATIVE_INT64
           : type == NUMBER_INT32 ? H5T_NATIVE_INT32
                                  : H5T_NATIVE_UINT8;
}

Error *hdf_check(const char *path) {
    Target target;
    TRY(path_resolve(path, &target));
    if (target_is_stream(&target))
        return error_input("cannot write %s: HDF5 needs a file, not a device or a pipe", path);
    return staged_check(path);
}

static Error *create_file(Hdf *hdf, StagedFile *staged) {
    TRY(hdf_check(hdf->path));
    TRY(staged_open(hdf->path, staged));
    H5dont_atexit(); /* its exit handler crashes on a file that failed to close */
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    hid_t access = checked(hdf, H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
    H5Pset_file_locking(access, false, true); /* the name is ours, and clusters often lack locks */
#endif
    hdf->file =
        checked(hdf, H5Fcreate(staged_temporary_name(staged), H5F_ACC_TRUNC, H5P_DEFAULT, access));
    H5Pclose(access);
    return hdf->error;
}

static Error *create(Pool *pool, const Comm *comm, const char *path, StagedFile *staged,
                     Hdf **hdf) {
    NEW(pool, *hdf, 1);
    **hdf = (Hdf){.comm = comm, .path = path, .file = -1, .data_set = -1};
    NEW(pool, (*hdf)->buffer, BUFFER_BYTES);
    return comm->rank == 0 ? create_file(*hdf, staged) : NULL;
}

Error *hdf_open(Pool *pool, const Comm *comm, const char *path, StagedFile *staged, Hdf **hdf) {
    *hdf = NULL;
    Error *error = comm_agree(comm, create(pool, comm, path, staged, hdf));
    if (error && *hdf && (*hdf)->file >= 0)
        H5Fclose((*hdf)->file);
    return error;
}

static void close_data_set(Hdf *hdf) {
    if (hdf->data_set >= 0)
        checked(hdf, H5Dclose(hdf->data_set));
    hdf->data_set = -1;
}

Error *hdf_close(Hdf *hdf) {
    close_data_set(hdf);
    if (hdf->file >= 0)
        checked(hdf, H5Fclose(hdf->file));
    return hdf->error;
}

void hdf_begin(Hdf *hdf, const char *name, NumberType type, int columns, int64_t rows) {
    close_data_set(hdf);
    hdf->type = type;
    hdf->columns = columns;
    hdf->row_size = columns * number_size(type);
    hdf->rows_written = 0;
    if (!is_writing(hdf))
        return;
    hid_t space = H5Screate_simple(columns > 1 ? 2 : 1, (hsize_t[]){rows, columns}, NULL);
    hid_t linking = H5Pcreate(H5P_LINK_CREATE), creation = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_create_intermediate_group(linking, true);
    H5Pset_obj_track_times(creation, false); /* the same input gives the same bytes */
    hdf->data_set = checked(
        hdf, H5Dcreate2(hdf->file, name, native_type(type), space, linking, creation, H5P_DEFAULT));
    H5Pclose(creation);
    H5Pclose(linking);
    H5Sclose(space);
}

static void write_buffer(Hdf *hdf, int64_t rows) {
    if (!is_writing(hdf) || rows == 0)
        return;
    hsize_t start[] = {hdf->rows_written, 0}, shape[] = {rows, hdf->columns};
    hid_t in_memory = H5Screate_simple(hdf->columns > 1 ? 2 : 1, shape, NULL);
    hid_t in_file = H5Dget_space(hdf->data_set);
    checked(hdf, H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, shape, NULL));
    checked(hdf, H5Dwrite(hdf->data_set, native_type(hdf->type), in_memory, in_file, H5P_DEFAULT,
                          hdf->buffer));
    H5Sclose(in_file);
    H5Sclose(in_memory);
    hdf->rows_written += rows;
}

static int64_t buffer_rows(const Hdf *hdf) {
    return (int64_t)(BUFFER_BYTES / hdf->row_size);
}

static void empty_buffer(Hdf *hdf) {
    if (hdf->comm->rank == 0) {
        write_buffer(hdf, hdf->rows_held);
    } else {
        comm_send(hdf->comm, 0, &hdf->rows_held, sizeof hdf->rows_held);
        comm_send(hdf->comm, 0, hdf->buffer, hdf->rows_held * hdf->row_size);
    }
    hdf->rows_held = 0;
}

void hdf_put(Hdf *hdf, const void *rows, int64_t count) {
    for (int64_t done = 0; done < count;) {
        int64_t room = buffer_rows(hdf) - hdf->rows_held;
        int64_t taken = count - done < room ? count - done : room;
        memcpy(hdf->buffer + hdf->rows_held * hdf->row_size,
               (const char *)rows + done * hdf->row_size, taken * hdf->row_size);
        hdf->rows_held += taken;
        done += taken;
        if (taken == room)
            empty_buffer(hdf);
    }
}

/* A rank's last buffer is the one that is not full. */
void hdf_gather(Hdf *hdf) {
    empty_buffer(hdf);
    if (hdf->comm->rank > 0)
        return;
    for (int rank = 1; rank < hdf->comm->size; rank++) {
        int64_t rows;
        do {
            comm_receive(hdf->comm, rank, &rows, sizeof rows);
            comm_receive(hdf->comm, rank, hdf->buffer, rows * hdf->row_size);
            write_buffer(hdf, rows);
        } while (rows == buffer_rows(hdf));
    }
}

static void set_attribute(Hdf *hdf, const char *group, const char *name, hid_t type,
                          const void *values, hsize_t count) {
    hid_t space = count == 1 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &count, NULL);
    hid_t attribute = checked(hdf, H5Acreate_by_name(hdf->file, group, name, type, space,
                                                     H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    checked(hdf, H5Awrite(attribute, type, values));
    checked(hdf, H5Aclose(attribute));
    H5Sclose(space);
}

void hdf_set_numbers(Hdf *hdf, const char *group, const char *name, NumberType type,
                     const void *numbers, int count) {
    if (is_writing(hdf))
        set_attribute(hdf, group, name, native_type(type), numbers, count);
}

void hdf_set_text(Hdf *hdf, const char *group, const char *name, const char *text) {
    if (!is_writing(hdf))
        return;
    hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_cset(type, H5T_CSET_UTF8);
    if (checked(hdf, H5Tset_size(type, H5T_VARIABLE)) >= 0)
        set_attribute(hdf, group, name, type, &text, 1);
    H5Tclose(type);
}

void hdf_set_format(Hdf *hdf, const char *format, int32_t version, int32_t dim,
                    Discretization disc) {
    static const char *const names[] = {[DISC_TH] = "th", [DISC_SV] = "sv", [DISC_ISO] = "iso"};
    hdf_set_text(hdf, "/", "format", format);
    hdf_set_numbers(hdf, "/", "format_version", NUMBER_INT32, &version, 1);
    hdf_set_numbers(hdf, "/", "dim", NUMBER_INT32, &dim, 1);
    hdf_set_text(hdf, "/", "disc", names[disc]);
}
