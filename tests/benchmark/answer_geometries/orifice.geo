// A pipe with a plate across it, whose hole has 0.4 times its width.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 2, 0, 0, 1};
Cylinder(2) = {2, 0, 0, 0.2, 0, 0, 0.4};
Cylinder(3) = {2.2, 0, 0, 2, 0, 0, 1};
BooleanUnion(4) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};
inlet() = Surface In BoundingBox{-1, -2, -2, 0.01, 2, 2};
outlet() = Surface In BoundingBox{4.19, -2, -2, 5, 2, 2};
wall() = Surface{:};
wall() -= {inlet(), outlet()};
Physical Surface("inlet") = {inlet()};
Physical Surface("outlet") = {outlet()};
Physical Surface("wall") = {wall()};
Physical Volume("fluid") = {4};
Mesh.MeshSizeMax = 0.35;
