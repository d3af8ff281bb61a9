/* The small services that every job needs. */
#include "mesh/generate/gmsh/sdk.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void report_list(const char *line, const char *format, va_list arguments) {
    dprintf(STDERR_FILENO, "\n%s", line);
    vdprintf(STDERR_FILENO, format, arguments);
    dprintf(STDERR_FILENO, "\n");
}

void gmsh_report(const char *line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_list(line, format, arguments);
    va_end(arguments);
}

void gmsh_end(const char *line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_list(line, format, arguments);
    va_end(arguments);
    _exit(0);
}

void gmsh_check(Gmsh *gmsh) {
    if (gmsh->goes_on_after_errors)
        return;
    int status = gmsh->status;
    char *error = NULL;
    gmsh->LoggerGetLastError(&error, &gmsh->status);
    if (error && *error)
        gmsh_end(ERROR_LINE, "%s", error);
    if (status)
        gmsh_end(ERROR_LINE, "it gave no reason");
    gmsh->Free(error);
}

void gmsh_set(Gmsh *gmsh, const char *option, double value) {
    GMSH(gmsh, OptionSetNumber, option, value);
}

double gmsh_get(Gmsh *gmsh, const char *option) {
    double value = 0;
    GMSH(gmsh, OptionGetNumber, option, &value);
    return value;
}

void *gmsh_allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory)
        gmsh_end(SYSTEM_LINE, MEMORY_MEND);
    return memory;
}

void *gmsh_resize(void *memory, size_t count, size_t size) {
    memory = reallocarray(memory, count + 1, size);
    if (!memory)
        gmsh_end(SYSTEM_LINE, MEMORY_MEND);
    return memory;
}

static char *format_list(const char *format, va_list arguments) {
    char *text;
    if (vasprintf(&text, format, arguments) < 0)
        gmsh_end(SYSTEM_LINE, MEMORY_MEND);
    return text;
}

char *gmsh_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = format_list(format, arguments);
    va_end(arguments);
    return text;
}

static void write_all(int file, const char *bytes, size_t size) {
    for (ssize_t written = 0; size > 0; bytes += written, size -= written)
        if ((written = write(file, bytes, size)) < 0)
            gmsh_end(SYSTEM_LINE, "%s", strerror(errno));
}

static int file_with(const void *bytes, size_t size) {
    int file = memfd_create("input", 0);
    if (file < 0)
        gmsh_end(SYSTEM_LINE, "%s", strerror(errno));
    write_all(file, bytes, size);
    return file;
}

char *gmsh_memory_file(const void *bytes, size_t size) {
    return gmsh_format(MEMORY_FILE, file_with(bytes, size));
}

void gmsh_script(Gmsh *gmsh, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *script = format_list(format, arguments), path[32];
    va_end(arguments);
    int file = file_with(script, strlen(script));
    write_all(file, "\n", 1);
    free(script);
    snprintf(path, sizeof path, MEMORY_FILE, file);
    GMSH(gmsh, Merge, path);
    close(file);
}

void gmsh_send(Gmsh *gmsh, Parcel parcel, const void *bytes, size_t size) {
    write_all(gmsh->parcel_files[parcel], bytes, size);
}

void gmsh_send_mesh(Gmsh *gmsh) {
    int file = gmsh->parcel_files[PARCEL_MESH];
    if (lseek(file, 0, SEEK_END) == 0)
        gmsh_script(gmsh,
                    "Mesh.Format = 1; Mesh.MshFileVersion = 4.1; Mesh.Binary = 1;"
                    "Mesh.PartitionSplitMeshFiles = 0; Save \"" MEMORY_FILE "\";",
                    file);
}
