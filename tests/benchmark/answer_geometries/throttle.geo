// A 2D junction behind a long narrow feed. The feed takes nearly all the power, and has no say in
// how the flow splits.
x() = {-6, 0, 0, 4, 4, 2.3, 2.3, 1.7, 1.7, 0, 0, -6};
y() = {0.45, 0.45, 0, 0, 1, 1, 2, 2, 1, 1, 0.55, 0.55};
For i In {1:12}
  Point(i) = {x(i - 1), y(i - 1), 0, (Abs(y(i - 1) - 0.5) < 0.1) ? 0.05 : 0.3};
EndFor
For i In {1:12}
  Line(i) = {i, i % 12 + 1};
EndFor
Curve Loop(1) = {1:12};
Plane Surface(1) = {1};
Physical Curve("inlet") = {12};
Physical Curve("outlet_main") = {4};
Physical Curve("outlet_side") = {7};
Physical Curve("wall") = {1:3, 5, 6, 8:11};
Physical Surface("fluid") = {1};
