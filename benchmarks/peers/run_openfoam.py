"""Solves the steady problem with OpenFOAM's simpleFoam: SIMPLEC and GAMG, on body-fitted hexahedra from blockMesh."""

import shutil
import tempfile
from pathlib import Path

import duct
from foam.steady import CONVECTIONS, GRADIENTS, steady_duct
from protocol import make_parser, write_results


def main() -> None:
    parser = make_parser(__doc__, [duct.NAME])
    parser.add_argument("--levels", type=int, default=1, help="the meshes; each starts one twice as fine")
    parser.add_argument("--tolerance", type=float, default=1e-4, help="of the velocity's scaled residual")
    parser.add_argument("--relaxation", type=float, default=0.9, help="of the velocity")
    parser.add_argument("--reduction", type=float, default=0.1, help="of the pressure's residual in an iteration")
    parser.add_argument("--smoother", default="GaussSeidel", choices=["GaussSeidel", "DIC"], help="GAMG's")
    parser.add_argument("--gradient", default="gauss", choices=GRADIENTS, help="the scheme")
    parser.add_argument("--convection", default="linear", choices=CONVECTIONS, help="the scheme")
    options = parser.parse_args()
    if options.order != 2 or options.levels < 1:
        parser.error("the finite volumes have order 2, and need at least 1 level.")
    if not shutil.which("simpleFoam"):
        parser.error("there is no simpleFoam. Install it with tools/install benchmarks.")
    # The race removes the output's folder, also after it has stopped a run.
    with tempfile.TemporaryDirectory(dir=options.output and options.output.parent) as folder:
        write_results(options.output, *steady_duct(options, Path(folder).resolve()))


if __name__ == "__main__":
    main()
