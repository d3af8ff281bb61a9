stokes_layer(problems USES fem mesh base)
