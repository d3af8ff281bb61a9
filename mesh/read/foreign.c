#include "mesh/read/foreign.h"

#include <stdio.h>
#include <string.h>

#define EXPORT                                                                                     \
    "export the mesh as .msh (Gmsh), .unv, .mesh (Medit) or .vtu, or its geometry as .step or "    \
    ".stl"
#define UNPACK "unpack it first, or pack it with gzip"
#define BY_MESHIO(ending, to) "convert it with: meshio convert OLD" ending " NEW" to

/* A mend gives a command only if test_damaged_meshes.py runs it. */
typedef struct {
    const char *what;
    const char *endings; /* apart by spaces */
    const char *start;   /* of the file, if that tells */
    const char *mend;
} Foreign;

static const Foreign FOREIGN[] = {
    {"a Fluent mesh", ".cas", "(", EXPORT},
    {"a MED mesh", ".med .rmed", NULL, EXPORT},
    {"an Exodus mesh", ".e .exo .ex2 .exii .g .gen", "CDF", EXPORT},
    {"an XDMF file", ".xdmf .xmf", NULL, BY_MESHIO(".xdmf", ".vtu")},
    {"a CGNS file", ".cgns", NULL, EXPORT},
    {"an HDF5 file", ".h5 .hdf .hdf5 .h5m .vtkhdf", "\x89HDF", EXPORT},
    {"a legacy VTK file", ".vtk", "# vtk DataFile",
     "save it from ParaView as .vtu or .vtp, or if it is an unstructured grid, " BY_MESHIO(".vtk",
                                                                                           ".vtu")},
    {"a VTK file of a structured grid or of several parts", ".vti .vtr .vts .vtm .pvtu .pvtp .pvd",
     NULL, "save it as one .vtu or .vtp"},
    {"a Wavefront OBJ surface", ".obj", NULL, BY_MESHIO(".obj", ".stl")},
    {"a PLY surface", ".ply", "ply\n", BY_MESHIO(".ply", ".stl")},
    {"an OFF surface", ".off", NULL, BY_MESHIO(".off", ".stl")},
    {"an Abaqus or CalculiX input file", ".inp", NULL, EXPORT},
    {"a Nastran mesh", ".bdf .nas", NULL, EXPORT},
    {"an SU2 mesh", ".su2", NULL, EXPORT},
    {"a Gambit mesh", ".neu", NULL, EXPORT},
    {"a Netgen mesh", ".vol", NULL, EXPORT},
    {"a TetGen or Triangle file", ".node .ele .poly", NULL, EXPORT},
    {"an MFEM mesh", "", "MFEM ", EXPORT},
    {"a COMSOL file", ".mph .mphtxt .mphbin", NULL, EXPORT},
    {"an OpenFOAM case", ".foam", NULL, EXPORT},
    {"a CAD program's own file", ".x_t .x_b .sat .sldprt .catpart .ipt .prt .fcstd .f3d .3dm", NULL,
     "export the fluid's volume as .step"},
    {"a zip archive", ".zip", "PK\3\4", UNPACK},
    {"a tar archive", ".tar .tgz", NULL, UNPACK},
    {"a bzip2 file", ".bz2", "BZh", UNPACK},
    {"an xz file", ".xz", "\3757zXZ", UNPACK},
};

static Error *refuse(const Foreign *format) {
    return error_input("this looks like %s, which is not read: %s", format->what, format->mend);
}

static bool has_any_format(const char *path, const char *endings) {
    char ending[16];
    for (int used; sscanf(endings, "%15s%n", ending, &used) == 1; endings += used)
        if (file_has_format(path, ending))
            return true;
    return false;
}

Error *foreign_refuse_content(Text text) {
    const char *start = text.bytes + strspn(text.bytes, " \t\r\n");
    if (start == text.bytes + text.size)
        return error_input("the file is empty or cut off: export or copy it again");
    for (const Foreign *format = FOREIGN; format < FOREIGN + LENGTH(FOREIGN); format++)
        if (format->start && strncmp(start, format->start, strlen(format->start)) == 0)
            return refuse(format);
    return NULL;
}

Error *foreign_refuse(const char *path, Text text) {
    SCRATCH(scratch);
    TRY(text_decode_wide(scratch, &text));
    if (strncmp(text.bytes + strspn(text.bytes, " \t\r\n"), "$", 1) == 0)
        return NULL;
    for (const Foreign *format = FOREIGN; format < FOREIGN + LENGTH(FOREIGN); format++)
        if (has_any_format(path, format->endings))
            return refuse(format);
    return foreign_refuse_content(text);
}
