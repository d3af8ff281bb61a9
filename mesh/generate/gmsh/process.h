/* Runs the Gmsh SDK in a child process. Gmsh prints, sets the locale and the thread count, obeys a
 * script's Exit, and aborts on some geometries; none of that can reach the caller from there. */
#pragma once

#include <stddef.h>

#include <gmshc.h>

#include "base/log.h"
#include "base/text.h"

#define GMSH_FUNCTIONS(X)                                                                          \
    X(Initialize)                                                                                  \
    X(Free)                                                                                        \
    X(Merge)                                                                                       \
    X(OptionGetNumber)                                                                             \
    X(OptionSetNumber)                                                                             \
    X(LoggerGetLastError)                                                                          \
    X(ModelAddDiscreteEntity)                                                                      \
    X(ModelGetBoundingBox)                                                                         \
    X(ModelGetEntities)                                                                            \
    X(ModelGetPhysicalGroups)                                                                      \
    X(ModelMeshAddElementsByType)                                                                  \
    X(ModelMeshAddNodes)                                                                           \
    X(ModelMeshClear)                                                                              \
    X(ModelMeshGenerate)                                                                           \
    X(ModelMeshGetElementTypes)                                                                    \
    X(ModelMeshGetNodesByElementType)                                                              \
    X(ModelMeshUnpartition)

/* The SDK's functions without their prefix. It exists only in the child. */
typedef struct {
#define GMSH_MEMBER(name) __typeof__(gmsh##name) *(name);
    GMSH_FUNCTIONS(GMSH_MEMBER)
#undef GMSH_MEMBER
    int status; /* the last argument of each, for gmsh_check */
} Gmsh;

/* Runs in the child, and leaves a mesh in Gmsh's model. Returns a number for the parent. */
typedef double GmshJob(Gmsh *gmsh, const void *context);

typedef struct {
    Text mesh; /* in MSH format */
    double number;
} GmshResult;

/* Gmsh's first error becomes ours, and its warnings go to the log as details. */
Error *gmsh_run(Pool *pool, GmshJob *job, const void *context, const Log *log, GmshResult *result);

/* For jobs. Each of these ends the child if Gmsh has had an error. */
void gmsh_check(Gmsh *gmsh);
void gmsh_set(Gmsh *gmsh, const char *option, double value);
double gmsh_get(Gmsh *gmsh, const char *option);
PRINTF_LIKE(2) void gmsh_script(Gmsh *gmsh, const char *format, ...);

/* Ends the child with an error. */
_Noreturn void gmsh_fail(const char *cause);
