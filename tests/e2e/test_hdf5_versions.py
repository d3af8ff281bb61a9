"""hdf.c calls H5Pset_file_locking with just those versions of HDF5 that have it."""
import re
import unittest

from harness import BUILD, ROOT, ProgramTest

HAS_THE_CALL = {(1, 8, 21): False, (1, 10, 6): False, (1, 10, 7): True, (1, 11, 4): False,
                (1, 12, 0): False, (1, 12, 1): True, (1, 14, 0): True, (2, 0, 0): True}


class Hdf5Versions(ProgramTest):
    def test_file_locking(self):
        cache = (BUILD / "CMakeCache.txt").read_text()
        compiler = re.search(r"^CMAKE_C_COMPILER:\w+=(.*)", cache, re.M)[1]
        for version, has_it in HAS_THE_CALL.items():
            self.write("hdf5.h", "#define H5_VERSION_GE(a, b, c) "
                       "(%d%02d%02d >= 10000 * a + 100 * b + c)\n" % version)
            code = self.run_program("-E", "-I.", f"-I{ROOT}", ROOT / "output/hdf.c",
                                    program=compiler).stdout
            self.assertEqual("H5Pset_file_locking" in code, has_it, version)


if __name__ == "__main__":
    unittest.main()
