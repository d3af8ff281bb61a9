// A pipe that narrows suddenly to half its width.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 2, 0, 0, 1};
Cylinder(2) = {2, 0, 0, 1.5, 0, 0, 0.5};
BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
inlet() = Surface In BoundingBox{-1, -2, -2, 0.01, 2, 2};
outlet() = Surface In BoundingBox{3.49, -2, -2, 4, 2, 2};
wall() = Surface{:};
wall() -= {inlet(), outlet()};
Physical Surface("inlet") = {inlet()};
Physical Surface("outlet") = {outlet()};
Physical Surface("wall") = {wall()};
Physical Volume("fluid") = {3};
Mesh.MeshSizeMax = 0.3;
