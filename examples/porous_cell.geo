// One cell of a cubic array of spheres. porous_cell.ini joins its opposite faces.
SetFactory("OpenCASCADE");
solid_fraction = 0.125;
Box(1) = {0, 0, 0, 1, 1, 1};
Sphere(2) = {0.5, 0.5, 0.5, (3 * solid_fraction / (4 * Pi))^(1 / 3)};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};

e = 1e-3;
Physical Surface("left") = Surface In BoundingBox{-e, -e, -e, e, 1 + e, 1 + e};
Physical Surface("right") = Surface In BoundingBox{1 - e, -e, -e, 1 + e, 1 + e, 1 + e};
Physical Surface("front") = Surface In BoundingBox{-e, -e, -e, 1 + e, e, 1 + e};
Physical Surface("back") = Surface In BoundingBox{-e, 1 - e, -e, 1 + e, 1 + e, 1 + e};
Physical Surface("bottom") = Surface In BoundingBox{-e, -e, -e, 1 + e, 1 + e, e};
Physical Surface("top") = Surface In BoundingBox{-e, -e, 1 - e, 1 + e, 1 + e, 1 + e};
Physical Surface("grain") = Surface In BoundingBox{e, e, e, 1 - e, 1 - e, 1 - e};
Physical Volume("pores") = {3};

Mesh.MeshSizeMax = 0.12;
Mesh.MeshSizeFromCurvature = 24;
