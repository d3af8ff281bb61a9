/* The matrices that a caller can give: their names, their shapes, and their import. */
#pragma once

#include "solver/library/stokes.h"
#include "sparse/linear_system.h"

/* U, Q and V of sparse/linear_system.h. */
typedef enum { SPACE_VELOCITY, SPACE_PRESSURE, SPACE_VERTEX, SPACE_COUNT } OperandSpace;

typedef enum {
    OPERAND_A,
    OPERAND_B,
    OPERAND_PRESSURE_MASS,
    OPERAND_PRESSURE_LAPLACIAN,
    OPERAND_VELOCITY_MASS,
    OPERAND_LOW_ORDER_A,
    OPERAND_LOW_ORDER_B,
    OPERAND_PRESSURE_TRANSFER,
    OPERAND_VERTEX_MASS,
    OPERAND_MIXED_MASS,
    OPERAND_COUNT,
} Operand;

typedef struct {
    const char *name;
    OperandSpace rows, columns;
    Operator serves_as; /* means nothing for A and B */
} OperandKind;

extern const OperandKind OPERAND_KINDS[OPERAND_COUNT];

typedef struct {
    Matrix matrix[OPERAND_COUNT]; /* as imported; absent if not given */
    Halo space[SPACE_COUNT];      /* who owns which of the caller's unknowns */
} Operands;

typedef struct {
    const Comm *comm;
    const stokes_matrix *matrices;
    int count;
    bool for_default_method; /* the others keep B's zeros, from which Vanka takes its patches */
    const Operands *before;  /* of an update: fixes the shapes, and supplies what is left out */
} OperandList;

/* Collective, and all ranks agree on an error in the input. A and B, which are large and soon
 * translated, go into `brief`, and all else into `pool`. */
Error *operands_import(Pool *pool, Pool *brief, const OperandList *list, Operands *operands);
