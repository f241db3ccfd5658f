# The target emapr_dependencies: the libraries and the compiler flags of every source file.

find_package(deal.II 9.4 QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
if(NOT deal.II_FOUND)
  message(FATAL_ERROR "deal.II 9.4 or later was not found. Run tools/install, or set DEAL_II_DIR.")
endif()
foreach(feature MPI TRILINOS P4EST ZLIB)
  if(NOT DEAL_II_WITH_${feature})
    message(FATAL_ERROR "The deal.II in ${DEAL_II_PATH} was built without DEAL_II_WITH_${feature}, which emapr needs.")
  endif()
endforeach()
find_package(MPI REQUIRED COMPONENTS C)
find_package(OpenMP REQUIRED COMPONENTS CXX)

add_library(emapr_dependencies INTERFACE)

function(emapr_require library header)
  find_library(EMAPR_${library}_LIBRARY ${library} REQUIRED)
  find_path(EMAPR_${library}_INCLUDE ${header} PATH_SUFFIXES suitesparse REQUIRED)
  target_link_libraries(emapr_dependencies INTERFACE ${EMAPR_${library}_LIBRARY})
  target_include_directories(emapr_dependencies SYSTEM INTERFACE ${EMAPR_${library}_INCLUDE})
endfunction()

emapr_require(metis metis.h)
emapr_require(cholmod cholmod.h)
emapr_require(dmumps dmumps_c.h)
emapr_require(gmsh gmsh.h)
emapr_require(muparser muParser.h)

if(CMAKE_BUILD_TYPE STREQUAL Debug AND DEAL_II_LIBRARIES_DEBUG)
  set(flavour DEBUG)
else()
  set(flavour RELEASE)
endif()
# Scotch has a metis.h of its own, which does not match the library.
set(deal_ii_includes ${DEAL_II_INCLUDE_DIRS})
list(FILTER deal_ii_includes EXCLUDE REGEX "/scotch$")
target_include_directories(emapr_dependencies SYSTEM INTERFACE ${deal_ii_includes})
target_include_directories(emapr_dependencies INTERFACE ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(emapr_dependencies INTERFACE
  ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${flavour}} OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
target_link_libraries(emapr_dependencies INTERFACE ${DEAL_II_LIBRARIES_${flavour}} ${OpenMP_CXX_LIBRARIES})

target_compile_options(emapr_dependencies INTERFACE
  -Wall -Wextra -Wshadow -Wno-psabi -fopenmp-simd -fno-math-errno -ffp-contract=fast
  $<$<BOOL:${EMAPR_NATIVE}>:-march=native>
  $<$<BOOL:${EMAPR_WERROR}>:-Werror>)

# deal.II names the linker that it was tested with; the default one is slow on its long list of libraries.
string(REGEX MATCH "-fuse-ld=[a-z]+" linker "${DEAL_II_LINKER_FLAGS}")
target_link_options(emapr_dependencies INTERFACE ${linker} $<$<PLATFORM_ID:Linux>:LINKER:--as-needed>)
