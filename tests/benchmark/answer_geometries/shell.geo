// The gap between two spheres with one centre.
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1};
Sphere(2) = {0, 0, 0, 0.4};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
inner() = Surface In BoundingBox{-0.5, -0.5, -0.5, 0.5, 0.5, 0.5};
outer() = Surface{:};
outer() -= inner();
Physical Surface("inner") = {inner()};
Physical Surface("outer") = {outer()};
Physical Volume("fluid") = {3};
Mesh.MeshSizeFromCurvature = 14;
