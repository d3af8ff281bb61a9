stokes_layer(output USES fem mesh base)
