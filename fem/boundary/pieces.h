/* The connected pieces of a domain. Each is a problem of its own, with its own checks and its own
 * pressure constant. Every function is collective, and returns the same on all ranks. */
#pragma once

#include "base/log.h"
#include "fem/boundary/skin.h"

typedef struct {
    bool closed;  /* no boundary node is free, so the pressure is known only up to a constant */
    double datum; /* the system's pressure is measured from this, in the user's units */
} Piece;

/* Refuses a piece in which no boundary holds the velocity. The datum lies midway between the given
 * pressures: an ambient 1e5 Pa would otherwise swamp the differences that drive the flow. */
Error *pieces_create(Pool *pool, const Skin *skin, Piece **pieces);

static inline bool pieces_any_closed(const Mesh *mesh, const Piece *pieces) {
    for (int32_t p = 0; p < mesh->piece_count; p++)
        if (pieces[p].closed)
            return true;
    return false;
}

/* "the domain", or "the piece of the domain at (x, y, z)" if there are several. */
typedef struct {
    char text[128];
} PieceName;
PieceName piece_name(const Skin *skin, int32_t piece);

/* `drive` is the size of the data in each piece. Zero everywhere is an error, and somewhere a
 * warning. */
Error *pieces_check_drive(const Skin *skin, const double *drive, const Log *log);

/* Refuses a net flux into a closed piece, unless it is only what interpolating the data on this
 * mesh makes of a balanced flow: that it removes from `given`. Also marks as walls the facets whose
 * given velocity slides along them. */
Error *pieces_balance(Skin *skin, const Piece *pieces, const Log *log, Vector *given);
