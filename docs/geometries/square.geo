// A cylinder in a square: the shortest of 2D channels.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Disk(2) = {0.4, 0.5, 0, 0.2};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Physical Curve("inlet") = Curve In BoundingBox{-1, -1, -1, 0.01, 2, 1};
Physical Curve("outlet") = Curve In BoundingBox{0.99, -1, -1, 2, 2, 1};
Physical Surface("fluid") = {3};
