// One cell of a cubic array of spheres that fill an eighth of space.
SetFactory("OpenCASCADE");
Box(1) = {-0.5, -0.5, -0.5, 1, 1, 1};
Sphere(2) = {0, 0, 0, (3 / (32 * Pi))^(1 / 3)};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Physical Surface("body") = Surface In BoundingBox{-0.45, -0.45, -0.45, 0.45, 0.45, 0.45};
Physical Surface("left") = Surface In BoundingBox{-1, -1, -1, -0.45, 1, 1};
Physical Surface("right") = Surface In BoundingBox{0.45, -1, -1, 1, 1, 1};
Physical Surface("bottom") = Surface In BoundingBox{-1, -1, -1, 1, -0.45, 1};
Physical Surface("top") = Surface In BoundingBox{-1, 0.45, -1, 1, 1, 1};
Physical Surface("back") = Surface In BoundingBox{-1, -1, -1, 1, 1, -0.45};
Physical Surface("front") = Surface In BoundingBox{-1, -1, 0.45, 1, 1, 1};
Physical Volume("fluid") = {3};
Mesh.MeshSizeMax = 0.15;
