/* The connected pieces of a domain. Each is a problem of its own, with its own checks and its own
 * pressure constant. Every function is collective, and returns the same on all ranks. */
#pragma once

#include "base/log.h"
#include "fem/boundary/data.h"

typedef struct {
    bool held;   /* some boundary gives the whole velocity */
    bool closed; /* no open boundary has a free node: the pressure is known only up to a constant */
    Datum datum;
} Piece;

/* The datum's level lies midway between the given pressures: an ambient 1e5 Pa would otherwise
 * swamp the differences that drive the flow. It has no slope yet. */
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
