// A square block, off the middle of a 2D channel.
Point(1) = {0, 0, 0}; Point(2) = {5, 0, 0}; Point(3) = {5, 2, 0}; Point(4) = {0, 2, 0};
Point(5) = {2, 0.5, 0}; Point(6) = {2.6, 0.5, 0}; Point(7) = {2.6, 1.1, 0}; Point(8) = {2, 1.1, 0};
For side In {1:4}
  Line(side) = {side, side % 4 + 1};
  Line(4 + side) = {4 + side, 5 + side % 4};
EndFor
Curve Loop(1) = {1:4}; Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("wall") = {1, 3};
Physical Curve("body") = {5:8};
Physical Surface("fluid") = {1};
Mesh.MeshSizeMax = 0.2;
