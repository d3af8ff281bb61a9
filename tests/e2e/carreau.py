"""Developed flow of a Carreau fluid, from an integral in one dimension."""
from math import pi

BLOOD = 0.056, 0.00345, 3.313, 0.3568


def carreau_flux(dim, radius, gradient, mu_0, mu_inf, time, n):
    """Of developed flow through a pipe, or through a slit of half-width `radius`, where the shear
    stress grows in proportion to r. It is the integral of the shear rate times 2 r or pi r^2."""
    def shear_rate(stress):
        low, high = 0, stress / mu_inf
        for _ in range(60):
            rate = (low + high) / 2
            mu = mu_inf + (mu_0 - mu_inf) * (1 + (time * rate)**2)**((n - 1) / 2)
            low, high = (rate, high) if mu * rate < stress else (low, rate)
        return rate

    steps = 400
    places = [radius * (k + 0.5) / steps for k in range(steps)]
    return radius / steps * sum(shear_rate(gradient * r / (dim - 1))
                                * (2 * r if dim == 2 else pi * r * r) for r in places)
