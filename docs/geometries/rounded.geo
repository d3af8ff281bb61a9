// The pinched channel with domes for ends. It has the length and the pinch, but no sharp rims.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 1.5, 0, 0, 0.5};
Cone(2) = {1.5, 0, 0, 0.5, 0, 0, 0.5, 0.25};
Cone(3) = {2, 0, 0, 0.5, 0, 0, 0.25, 0.5};
Cylinder(4) = {2.5, 0, 0, 1.5, 0, 0, 0.5};
BooleanUnion(5) = {Volume{1}; Delete;}{Volume{2:4}; Delete;};
rims() = Curve In BoundingBox{-1, -1, -1, 0.01, 1, 1};
rims() += Curve In BoundingBox{3.99, -1, -1, 5, 1, 1};
Fillet{5}{rims()}{0.4}
Physical Surface("inlet") = Surface In BoundingBox{-1, -1, -1, 0.41, 1, 1};
Physical Surface("outlet") = Surface In BoundingBox{3.59, -1, -1, 5, 1, 1};
Physical Volume("fluid") = Volume{:};
