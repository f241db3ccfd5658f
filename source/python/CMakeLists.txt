# The Python package emapr. In the build folder it is python/emapr, with links to its sources.

# The system's Python comes first, since it is the one that has the system's NumPy and VTK.
find_program(Python3_EXECUTABLE python3 HINTS /usr/bin)
find_package(Python3 3.11 QUIET COMPONENTS Interpreter Development.Module)
set(PYBIND11_NOPYTHON ON)
find_package(pybind11 2.10 QUIET CONFIG)
if(NOT Python3_FOUND OR NOT pybind11_FOUND)
  set(lack "The Python module needs Python's headers and pybind11. On Debian they are python3-dev and pybind11-dev")
  if(SKBUILD OR EMAPR_TESTS OR EMAPR_PACKAGE)
    message(FATAL_ERROR "${lack}, which tools/install installs.")
  endif()
  message(STATUS "${lack}. It is left out.")
  return()
endif()

set(built_package ${PROJECT_BINARY_DIR}/python/emapr)
file(GLOB sources CONFIGURE_DEPENDS *.cc)
Python3_add_library(emapr_python MODULE WITH_SOABI ${sources})
target_link_libraries(emapr_python PRIVATE emapr::emapr pybind11::pybind11_headers)
target_compile_definitions(emapr_python PRIVATE EMAPR_VERSION="${PROJECT_VERSION}")
# It only passes calls on, and pybind11's templates take long to optimize.
target_compile_options(emapr_python PRIVATE
  -Wall -Wextra -Wshadow $<$<BOOL:${EMAPR_WERROR}>:-Werror> $<$<CONFIG:Release>:-O1>)
set_target_properties(emapr_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${built_package} CXX_VISIBILITY_PRESET hidden)

file(MAKE_DIRECTORY ${built_package})
file(GLOB modules CONFIGURE_DEPENDS emapr/*.py emapr/*.pyi emapr/py.typed)
foreach(module ${modules})
  get_filename_component(name ${module} NAME)
  file(CREATE_LINK ${module} ${built_package}/${name} SYMBOLIC)
endforeach()
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/tools/emapr_plot ${PROJECT_BINARY_DIR}/python/emapr_plot SYMBOLIC)
