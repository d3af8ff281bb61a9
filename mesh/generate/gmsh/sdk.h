/* The Gmsh SDK, as a job sees it in its child process (process.h). There is no one to return an
 * error to: whatever fails ends the child with a report, and the child's memory is never freed. */
#pragma once

#include <stddef.h>

#include <gmshc.h>

#include "base/error.h"

/* Version 4.9 added arguments to two of the functions that we use. */
#define GMSH_BEFORE_4_9 (GMSH_API_VERSION_MAJOR == 4 && GMSH_API_VERSION_MINOR < 9)

#define GMSH_FUNCTIONS(X)                                                                          \
    X(Initialize)                                                                                  \
    X(Free)                                                                                        \
    X(Merge)                                                                                       \
    X(OptionGetNumber)                                                                             \
    X(OptionSetNumber)                                                                             \
    X(LoggerGetLastError)                                                                          \
    X(ModelAddDiscreteEntity)                                                                      \
    X(ModelGetAdjacencies)                                                                         \
    X(ModelGetBoundary)                                                                            \
    X(ModelGetBoundingBox)                                                                         \
    X(ModelGetClosestPoint)                                                                        \
    X(ModelGetDerivative)                                                                          \
    X(ModelGetEntities)                                                                            \
    X(ModelGetEntitiesForPhysicalGroup)                                                            \
    X(ModelGetEntityName)                                                                          \
    X(ModelGetNormal)                                                                              \
    X(ModelGetParametrization)                                                                     \
    X(ModelGetParametrizationBounds)                                                               \
    X(ModelGetPhysicalGroups)                                                                      \
    X(ModelGetPhysicalName)                                                                        \
    X(ModelGetType)                                                                                \
    X(ModelGetValue)                                                                               \
    X(ModelMeshAddElementsByType)                                                                  \
    X(ModelMeshAddNodes)                                                                           \
    X(ModelMeshClear)                                                                              \
    X(ModelMeshCreateGeometry)                                                                     \
    X(ModelMeshCreateTopology)                                                                     \
    X(ModelMeshGenerate)                                                                           \
    X(ModelMeshGetElementProperties)                                                               \
    X(ModelMeshGetElementTypes)                                                                    \
    X(ModelMeshGetNodes)                                                                           \
    X(ModelMeshGetNodesByElementType)                                                              \
    X(ModelMeshGetPeriodicNodes)                                                                   \
    X(ModelMeshRefine)                                                                             \
    X(ModelMeshSetPeriodic)                                                                        \
    X(ModelMeshSetSizeCallback)                                                                    \
    X(ModelMeshUnpartition)                                                                        \
    X(ModelOccAddPoint)                                                                            \
    X(ModelOccAddSurfaceLoop)                                                                      \
    X(ModelOccAddVolume)                                                                           \
    X(ModelOccCut)                                                                                 \
    X(ModelOccFragment)                                                                            \
    X(ModelOccGetCenterOfMass)                                                                     \
    X(ModelOccGetEntities)                                                                         \
    X(ModelOccGetMass)                                                                             \
    X(ModelOccHealShapes)                                                                          \
    X(ModelOccImportShapes)                                                                        \
    X(ModelOccRemove)                                                                              \
    X(ModelOccRemoveAllDuplicates)                                                                 \
    X(ModelOccSynchronize)                                                                         \
    X(ModelRemoveEntities)                                                                         \
    X(ModelRemovePhysicalName)                                                                     \
    X(ModelSetPhysicalName)

/* What a job can send to the parent. */
typedef enum {
    PARCEL_MESH,  /* in MSH format */
    PARCEL_SHAPE, /* shape_nodes.h */
    PARCEL_FACES, /* an array of Face */
    PARCEL_COUNT
} Parcel;

/* The SDK's functions without their prefix. */
typedef struct {
#define GMSH_MEMBER(name) __typeof__(gmsh##name) *(name);
    GMSH_FUNCTIONS(GMSH_MEMBER)
#undef GMSH_MEMBER
    int status;                /* the last argument of each, for gmsh_check */
    bool goes_on_after_errors; /* for good, as Gmsh never forgets its last error */
    const int *parcel_files;
} Gmsh;

/* Calls a function of the SDK, and then gmsh_check. */
#define GMSH(gmsh, name, ...)                                                                      \
    ((gmsh)->name(__VA_ARGS__ __VA_OPT__(, ) & (gmsh)->status), gmsh_check(gmsh))

/* Ends the child if Gmsh has had an error. */
void gmsh_check(Gmsh *gmsh);

void gmsh_set(Gmsh *gmsh, const char *option, double value);
double gmsh_get(Gmsh *gmsh, const char *option);
PRINTF_LIKE(2) void gmsh_script(Gmsh *gmsh, const char *format, ...);

/* As calloc and realloc, but they never fail. */
void *gmsh_allocate(size_t count, size_t size);
void *gmsh_resize(void *memory, size_t count, size_t size);
PRINTF_LIKE(1) char *gmsh_format(const char *format, ...);

/* Gmsh reads and writes files by name. These are in memory, so nothing is ever left behind. */
#define MEMORY_FILE "/proc/self/fd/%d"

/* The name of a new file that holds these bytes. */
char *gmsh_memory_file(const void *bytes, size_t size);

/* Appends to a parcel. */
void gmsh_send(Gmsh *gmsh, Parcel parcel, const void *bytes, size_t size);

/* Sends the model's mesh, unless the job has done so already. */
void gmsh_send_mesh(Gmsh *gmsh);

/* The child reports on lines that start as Gmsh's own do. */
#define ERROR_LINE "Error   : "   /* Gmsh failed */
#define WARNING_LINE "Warning : " /* one of Gmsh's */
#define REFUSAL_LINE "Refused : " /* an input error in our own words */
#define CAUTION_LINE "Caution : " /* a warning in our own words */
#define ADVICE_LINE "Advice  : "  /* what to try, should Gmsh fail from here on */
#define SYSTEM_LINE "System  : "
#define EXIT_LINE "Exit    : "
#define RESULT_LINE "Result  : "

#define MEMORY_MEND "it may be out of memory: raise ulimit -v, or give a .msh file"

/* Each prints one of those lines, and the second ends the child. */
PRINTF_LIKE(2) void gmsh_report(const char *line, const char *format, ...);
PRINTF_LIKE(2) _Noreturn void gmsh_end(const char *line, const char *format, ...);
#define gmsh_refuse(...) gmsh_end(REFUSAL_LINE, __VA_ARGS__)
