stokes_layer(apps USES problems output solver fem mesh base)
