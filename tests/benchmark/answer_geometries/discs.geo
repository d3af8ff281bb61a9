// One cell of a square array of discs that fill half of the plane.
SetFactory("OpenCASCADE");
Rectangle(1) = {-0.5, -0.5, 0, 1, 1};
Disk(2) = {0, 0, 0, Sqrt(0.5 / Pi)};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Physical Curve("body") = Curve In BoundingBox{-0.45, -0.45, -1, 0.45, 0.45, 1};
Physical Curve("left") = Curve In BoundingBox{-1, -1, -1, -0.45, 1, 1};
Physical Curve("right") = Curve In BoundingBox{0.45, -1, -1, 1, 1, 1};
Physical Curve("bottom") = Curve In BoundingBox{-1, -1, -1, 1, -0.45, 1};
Physical Curve("top") = Curve In BoundingBox{-1, 0.45, -1, 1, 1, 1};
Physical Surface("fluid") = {3};
Mesh.MeshSizeMax = 0.08;
