# The settings of CPack, for tools/package.

if(EMAPR_NATIVE)
  message(FATAL_ERROR "A package must run on other processors, so EMAPR_PACKAGE needs EMAPR_NATIVE=OFF.")
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} emapr program /)
set(CPACK_PACKAGE_CONTACT "The emapr developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "parallel finite element solver for incompressible flow")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "emapr solves the incompressible Navier-Stokes and Euler equations on triangles
and tetrahedra, with MPI. emapr-plot draws the results.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What the linker cannot tell: mpirun, a fast BLAS, and the libraries of emapr-plot.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "mpi-default-bin, libopenblas0-serial, python3, python3-matplotlib, python3-numpy, python3-scipy, python3-vtk9")
# The other libraries of emapr-converter, which only some mesh formats need.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-h5py, python3-meshio, python3-netcdf4")
include(CPack)
