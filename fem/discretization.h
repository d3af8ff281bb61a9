/* The pairs of finite elements. Result files store these numbers. */
#pragma once

typedef enum {
    DISC_TH,  /* Taylor-Hood, P2/P1 */
    DISC_SV,  /* Scott-Vogelius, P2/P1disc on the barycentric split */
    DISC_ISO, /* P1isoP2/P1 */
} Discretization;
