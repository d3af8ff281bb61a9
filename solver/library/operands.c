/* Sorts the caller's matrices by name, checks their shapes against each other, and imports them. */
#include "solver/library/operands.h"

#include <stdio.h>
#include <string.h>

#include "solver/library/import.h"

const OperandKind OPERAND_KINDS[OPERAND_COUNT] = {
    [OPERAND_A] = {"A", SPACE_VELOCITY, SPACE_VELOCITY, 0},
    [OPERAND_B] = {"B", SPACE_PRESSURE, SPACE_VELOCITY, 0},
    [OPERAND_PRESSURE_MASS] = {"pressure_mass", SPACE_PRESSURE, SPACE_PRESSURE,
                               OPERATOR_PRESSURE_MASS},
    [OPERAND_PRESSURE_LAPLACIAN] = {"pressure_laplacian", SPACE_VERTEX, SPACE_VERTEX,
                                    OPERATOR_PRESSURE_LAPLACIAN},
    [OPERAND_VELOCITY_MASS] = {"velocity_mass", SPACE_VELOCITY, SPACE_VELOCITY,
                               OPERATOR_VELOCITY_MASS},
    [OPERAND_LOW_ORDER_A] = {"low_order_a", SPACE_VELOCITY, SPACE_VELOCITY, OPERATOR_ISO_A},
    [OPERAND_LOW_ORDER_B] = {"low_order_b", SPACE_VERTEX, SPACE_VELOCITY, OPERATOR_ISO_B},
    [OPERAND_PRESSURE_TRANSFER] = {"pressure_transfer", SPACE_PRESSURE, SPACE_VERTEX,
                                   OPERATOR_PRESSURE_TRANSFER},
    [OPERAND_VERTEX_MASS] = {"vertex_mass", SPACE_VERTEX, SPACE_VERTEX, OPERATOR_VERTEX_MASS},
    [OPERAND_MIXED_MASS] = {"mixed_mass", SPACE_VERTEX, SPACE_PRESSURE, OPERATOR_MIXED_MASS},
};

typedef struct {
    Summands given[OPERAND_COUNT];
    int64_t rows[SPACE_COUNT];
} Sorted;

static Error *unknown_name(const char *name) {
    char names[256];
    for (int k = 0, at = 0; k < OPERAND_COUNT; k++)
        at += snprintf(names + at, sizeof names - at, k ? ", %s" : "%s", OPERAND_KINDS[k].name);
    return error_input("no matrix is called '%s': the names are %s", name ? name : "", names);
}

static Error *sort_by_name(const OperandList *list, Sorted *sorted) {
    for (int m = 0; list->matrices && m < list->count; m++) {
        const stokes_matrix *given = &list->matrices[m];
        int k = 0;
        while (k < OPERAND_COUNT && !(given->name && !strcmp(given->name, OPERAND_KINDS[k].name)))
            k++;
        if (k == OPERAND_COUNT)
            return unknown_name(given->name);
        TRY(import_check_description(given));
        Summands *sum = &sorted->given[k];
        if (sum->count == SUMMANDS_MAX || (sum->count && sum->summand[0]->rows != given->rows))
            return error_input("%s can be given once, or as two summands with the same rows",
                               given->name);
        sum->summand[sum->count++] = given;
    }
    if (!sorted->given[OPERAND_A].count || !sorted->given[OPERAND_B].count)
        return error_input("the matrices must include A and B");
    return NULL;
}

/* The first matrix with rows in a space sets its size. Only a pressure transfer lets the vertices
 * differ from the pressures. */
static Error *count_rows(const OperandList *list, Sorted *sorted) {
    int64_t *rows = sorted->rows;
    for (int s = 0; s < SPACE_COUNT; s++)
        rows[s] = list->before ? list->before->space[s].owned : -1;
    for (int k = 0; k < OPERAND_COUNT; k++) {
        const stokes_matrix *given = sorted->given[k].summand[0];
        OperandSpace space = OPERAND_KINDS[k].rows;
        if (!given)
            continue;
        if (rows[space] < 0)
            rows[space] = space == SPACE_VERTEX && !sorted->given[OPERAND_PRESSURE_TRANSFER].count
                              ? rows[SPACE_PRESSURE]
                              : given->rows;
        if (given->rows != rows[space])
            return error_input(
                "%s has %lld rows, and the %s call for %lld", given->name, (long long)given->rows,
                list->before ? "matrices of the set-up" : "other matrices", (long long)rows[space]);
    }
    if (rows[SPACE_VERTEX] < 0)
        rows[SPACE_VERTEX] = rows[SPACE_PRESSURE];
    return NULL;
}

static Error *check_ranks_agree(const Comm *comm, const Sorted *sorted) {
    int64_t ranks_with[OPERAND_COUNT];
    for (int k = 0; k < OPERAND_COUNT; k++)
        ranks_with[k] = sorted->given[k].count > 0;
    comm_sum_counts(comm, ranks_with, OPERAND_COUNT);
    for (int k = 0; k < OPERAND_COUNT; k++)
        if (ranks_with[k] % comm->size != 0)
            return error_input("only some ranks give %s: give it on all, if only with no rows",
                               OPERAND_KINDS[k].name);
    return NULL;
}

Error *operands_import(Pool *pool, Pool *brief, const OperandList *list, Operands *operands) {
    Sorted sorted = {0};
    Error *fault = sort_by_name(list, &sorted);
    TRY(comm_agree(list->comm, fault ? fault : count_rows(list, &sorted)));
    TRY(check_ranks_agree(list->comm, &sorted));

    *operands = (Operands){0};
    for (int s = 0; s < SPACE_COUNT; s++)
        TRY(halo_create(pool, list->comm, (int32_t)sorted.rows[s], &operands->space[s]));
    if (halo_global_size(&operands->space[SPACE_PRESSURE]) == 0)
        return error_input("B has no rows, so this is no Stokes system");
    for (int k = 0; k < OPERAND_COUNT; k++) {
        Pool *home = k == OPERAND_A || k == OPERAND_B ? brief : pool;
        bool is_divergence = k == OPERAND_B || k == OPERAND_LOW_ORDER_B;
        if (sorted.given[k].count)
            TRY(import_rows(home, &sorted.given[k], &operands->space[OPERAND_KINDS[k].columns],
                            !list->for_default_method && is_divergence, &operands->matrix[k]));
        else if (list->before && matrix_exists(&list->before->matrix[k]))
            TRY(matrix_copy(pool, &list->before->matrix[k], &operands->matrix[k]));
    }
    return NULL;
}
