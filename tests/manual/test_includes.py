"""Each folder of source/ and include/emapr/ includes only from the folders that source/CMakeLists.txt lets it use.

The compiler cannot tell, since all headers are on one path.
"""

import re
import unittest

from pages import REPOSITORY, read

SOURCE = REPOSITORY / "source"
HEADERS = REPOSITORY / "include" / "emapr"


def usable_folders():
    """For each folder: itself, those that it links, and all that they may use."""
    usable = {"dependencies": set()}
    for arguments in re.findall(r"^emapr_folder\(([^)]*)\)", read(SOURCE / "CMakeLists.txt"), re.MULTILINE):
        folder, *linked = arguments.split()
        if later := [name for name in linked if name not in usable]:
            raise ValueError(f"'{folder}' links {later}, but may link only folders that are declared before it.")
        usable[folder] = {folder}.union(*(usable[name] for name in linked))
    return usable


def folder_of(path):
    """Empty for a file above the folders, and None for one that is not emapr's."""
    for root in [SOURCE, HEADERS]:
        if path.is_relative_to(root):
            return path.relative_to(root).parts[0] if path.parent != root else ""
    return None


def included_files(path):
    for mark, name in re.findall(r'^\s*#\s*include\s*([<"])([^>"]+)', read(path), re.MULTILINE):
        is_beside = mark == '"' and (path.parent / name).exists()
        yield ((path.parent if is_beside else HEADERS.parent) / name).resolve()


class Includes(unittest.TestCase):
    def test_folders_include_in_one_direction(self):
        usable = usable_folders()
        # The library's interface stands above all folders, and its errors below them.
        usable["library"] = {"library", "", *usable}
        # The Python module sees only that interface, and starts MPI as the command does.
        usable["python"] = {"python", ""}
        # The program that runs Gmsh links no folder. It shares only the form of its answer, and the orders.
        usable["mesher"] = {"mesher"}
        files = [path for root in [SOURCE, HEADERS] for path in root.glob("*/**/*") if path.suffix in {".cc", ".h"}]
        self.assertTrue(files)
        for path in files:
            with self.subTest(file=str(path.relative_to(REPOSITORY))):
                self.assertTrue(folder_of(path) in usable, "source/CMakeLists.txt does not declare its folder.")
                allowed = usable[folder_of(path)] | {None}
                included = set(included_files(path)) - {HEADERS / "errors.h"}
                if folder_of(path) == "mesher":
                    included -= {HEADERS / "mesh" / "scripts" / "mesher.h", HEADERS / "base" / "orders.h"}
                if folder_of(path) == "python":
                    included -= {HEADERS / "base" / "mpi_start.h"}
                self.assertEqual([str(file) for file in included if folder_of(file) not in allowed], [])

    def test_folders_that_a_package_compiles_once_do_not_see_the_simd_width(self):
        shared = re.search(r"set\(shared_folders (.*)\)", read(REPOSITORY / "tools/packaging/simd_programs.cmake"))[1]
        width = HEADERS / "base" / "simd.h"
        self.assertIn("simd_width =", read(width))
        for folder in shared.split():
            self.assertLessEqual(usable_folders()[folder], {"dependencies", *shared.split()})
            files = [path for root in [SOURCE, HEADERS] for path in (root / folder).rglob("*") if path.is_file()]
            self.assertEqual([path.name for path in files if width in included_files(path)], [])


if __name__ == "__main__":
    unittest.main()
