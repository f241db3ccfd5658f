# The settings of CPack, for tools/package.

if(EMAPR_NATIVE)
  message(FATAL_ERROR "A package must run on other processors, so EMAPR_PACKAGE needs EMAPR_NATIVE=OFF.")
endif()

find_package(Python3 REQUIRED COMPONENTS Interpreter)

set(CPACK_GENERATOR DEB)
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} emapr program / ${PROJECT_BINARY_DIR} emapr python /)
set(CPACK_PACKAGE_CONTACT "The emapr developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "parallel finite element solver for incompressible flow")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "emapr solves the incompressible Navier-Stokes and Euler equations on triangles
and tetrahedra, with MPI. emapr-plot draws the results, and the Python module emapr runs cases.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What the linker cannot tell: mpirun, a fast BLAS, the module's Python, and the libraries of emapr-plot.
math(EXPR next_minor "${Python3_VERSION_MINOR} + 1")
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS mpi-default-bin libopenblas0-serial
  "python3 (>= 3.${Python3_VERSION_MINOR}~)" "python3 (<< 3.${next_minor})"
  python3-matplotlib python3-numpy python3-scipy python3-vtk9)
# The other libraries of emapr-converter, which only some mesh formats need, and mpi4py.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-h5py, python3-meshio, python3-mpi4py, python3-netcdf4")
include(CPack)
