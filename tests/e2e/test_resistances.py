"""Resistances beyond the ends of a domain."""
from math import pi

import domains
from domains import turned
from harness import ProgramTest, figure, needs_mpi, rectangle_msh


class Resistances(ProgramTest):
    def test_resistances_add_to_that_of_the_channel(self):
        report = self.solve(self.mesh(rectangle_msh(place=turned)), "--bc=inlet=resistance:6,110",
                            "--bc=outlet=resistance:20,10")
        self.assert_close(figure(report, "outlet", "flux"), 2)
        self.assert_close([figure(report, end, "mean_pressure") for end in ["inlet", "outlet"]],
                          [98, 50])

    def assert_split_follows_the_resistances(self, **options):
        """The tree's own resistance is about 50."""
        flags = [f"--bc=outlet{k}=resistance:{k}e5" for k in [1, 2, 3]]
        report = self.solve(self.mesh(domains.tree()), "--bc=inlet=flow:11", *flags, **options)
        self.assert_close([figure(report, f"outlet{k}", "flux") for k in [1, 2, 3]], [6, 3, 2],
                          1e-3)
        self.assertLessEqual(report["iterations"], 25)

    def test_large_resistances_dictate_the_split_of_a_tree(self):
        self.assert_split_follows_the_resistances()

    @needs_mpi
    def test_and_do_so_on_ranks(self):
        self.assert_split_follows_the_resistances(ranks=3)

    def test_a_quarter_of_a_pipe_takes_four_times_the_resistance(self):
        report = self.solve(self.mesh(domains.pipe(1 / 4, 0.3)), "--bc=inlet=pressure:16",
                            "--bc=outlet=resistance:4*8/pi")
        self.assert_close(figure(report, "outlet", "flux"), pi / 4, 1e-3)
