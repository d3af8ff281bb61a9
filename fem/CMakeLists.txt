stokes_layer(fem USES mesh sparse base)
