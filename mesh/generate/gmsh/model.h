/* A geometry in Gmsh's host process. */
#pragma once

#include "mesh/generate/gmsh/entities.h"
#include "mesh/source.h"

/* What the host knows of the model. */
typedef struct {
    const MeshRequest *request;
    int dim;
    double measure;  /* its area or volume; 0 if that is not known */
    bool keeps_mesh; /* it came with a mesh that is used as it is */

    /* Of the facets that came from a file and cannot be meshed again; 0 if there are none. */
    double merged_size;

    /* Of a geometry that brings no sizes (cad_sizes.h); otherwise 0. */
    double bulk_size;

    /* For a geometry without names. Each is a physical group with the face's tag. */
    int face_count;
    Face *faces;
} Model;

/* Runs in the host: builds Gmsh's model, with its physical groups and its own sizes. */
typedef void ModelLoader(Gmsh *gmsh, const void *source, Model *model);
