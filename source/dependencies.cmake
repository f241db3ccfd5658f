# The target emapr_dependencies: the libraries and the compiler flags of every source file.

include(${CMAKE_CURRENT_LIST_DIR}/deal_ii.cmake)
find_package(MPI REQUIRED COMPONENTS C)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Threads REQUIRED)

add_library(emapr_dependencies INTERFACE)

function(emapr_require library header package)
  find_library(EMAPR_${library}_LIBRARY ${library})
  find_path(EMAPR_${library}_INCLUDE ${header} PATH_SUFFIXES suitesparse)
  if(NOT EMAPR_${library}_LIBRARY OR NOT EMAPR_${library}_INCLUDE)
    message(FATAL_ERROR "The library ${library} or its header ${header} was not found. Run tools/install, which on "
      "Debian installs ${package}, or add its prefix to CMAKE_PREFIX_PATH.")
  endif()
  target_link_libraries(emapr_dependencies INTERFACE ${EMAPR_${library}_LIBRARY})
  target_include_directories(emapr_dependencies SYSTEM INTERFACE ${EMAPR_${library}_INCLUDE})
endfunction()

emapr_require(z zlib.h zlib1g-dev)
emapr_require(metis metis.h libmetis-dev)
emapr_require(cholmod cholmod.h libsuitesparse-dev)
emapr_require(dmumps dmumps_c.h libmumps-dev)
emapr_require(gmsh gmsh.h libgmsh-dev)
include(${CMAKE_CURRENT_LIST_DIR}/mumps.cmake)
find_path(EMAPR_ANASAZI_INCLUDE AnasaziBlockKrylovSchurSolMgr.hpp HINTS ${deal_ii_includes} NO_DEFAULT_PATH)
if(NOT EMAPR_ANASAZI_INCLUDE)
  message(FATAL_ERROR "The Trilinos of deal.II was built without Anasazi, which emapr needs for eigenvalues.")
endif()

target_include_directories(emapr_dependencies SYSTEM INTERFACE ${deal_ii_includes})
target_include_directories(emapr_dependencies INTERFACE ${PROJECT_SOURCE_DIR}/include)
target_compile_definitions(emapr_dependencies INTERFACE ${deal_ii_definitions} OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
if(EMAPR_CHECKS)
  target_compile_definitions(emapr_dependencies INTERFACE EMAPR_CHECKS _GLIBCXX_ASSERTIONS)
endif()
target_link_libraries(emapr_dependencies INTERFACE ${deal_ii_libraries} ${OpenMP_CXX_LIBRARIES} Threads::Threads)

target_compile_options(emapr_dependencies INTERFACE
  -Wall -Wextra -Wshadow -Wno-psabi -fopenmp-simd -fno-math-errno -ffp-contract=fast
  # Otherwise position-independent code is not inlined.
  -fno-semantic-interposition
  $<$<BOOL:${EMAPR_NATIVE}>:-march=native>
  $<$<BOOL:${EMAPR_WERROR}>:-Werror>)

# deal.II names the linker that it was tested with; the default one is slow on its long list of libraries.
string(REGEX MATCH "-fuse-ld=[a-z]+" linker "${DEAL_II_LINKER_FLAGS}")
include(CheckLinkerFlag)
check_linker_flag(CXX "${linker}" EMAPR_HAS_LINKER)
target_link_options(emapr_dependencies INTERFACE
  $<$<BOOL:${EMAPR_HAS_LINKER}>:${linker}> $<$<PLATFORM_ID:Linux>:LINKER:--as-needed>)
