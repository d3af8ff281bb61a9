stokes_layer(fem USES mesh base)
