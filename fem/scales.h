/* The scales of the unit-free system: x = length x', u = speed u', p = viscosity speed / length p'.
 */
#pragma once

typedef struct {
    double length, speed, viscosity;
} Scales;
