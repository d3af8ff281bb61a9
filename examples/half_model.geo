// Half of a tube of radius 1 with a sphere of radius 0.5 on its axis. The cut, y = 0, is a mirror
// plane, and gets the condition `symmetry` from its name. Fluxes and forces are those of the half.
SetFactory("OpenCASCADE");
Cylinder(1) = {-3, 0, 0, 6, 0, 0, 1};
Sphere(2) = {0, 0, 0, 0.5};
Box(3) = {-4, -2, -2, 8, 2, 4};
BooleanDifference(4) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};

sphere() = Surface In BoundingBox{-0.6, -0.6, -0.6, 0.6, 0.6, 0.6};
inlet() = Surface In BoundingBox{-3.1, -2, -2, -2.9, 2, 2};
outlet() = Surface In BoundingBox{2.9, -2, -2, 3.1, 2, 2};
cut() = Surface In BoundingBox{-4, -0.01, -2, 4, 0.01, 2};
wall() = Abs(Boundary{Volume{4};});
wall() -= {sphere(), inlet(), outlet(), cut()};

Physical Surface("inlet") = {inlet()};
Physical Surface("outlet") = {outlet()};
Physical Surface("symmetry") = {cut()};
Physical Surface("sphere") = {sphere()};
Physical Surface("wall") = {wall()};
Physical Volume("fluid") = {4};

Mesh.MeshSizeMax = 0.25;
Mesh.MeshSizeFromCurvature = 24;
