// A square duct.
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 3, 1, 1};
Physical Surface("inlet") = {1};
Physical Surface("outlet") = {2};
Physical Surface("wall") = {3:6};
Physical Volume("fluid") = {1};
Mesh.MeshSizeMax = 0.3;
