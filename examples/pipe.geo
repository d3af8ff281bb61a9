// A capillary along x, in metres.
SetFactory("OpenCASCADE");
radius = 0.25e-3;
length = 2.5e-3;
Cylinder(1) = {0, 0, 0, length, 0, 0, radius};

Physical Surface("wall") = {1};
Physical Surface("outlet") = {2};
Physical Surface("inlet") = {3};
Physical Volume("water") = {1};

Mesh.MeshSizeMax = radius / 3.5;
