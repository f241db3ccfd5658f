find_package(GTest REQUIRED)

# Open MPI refuses root, and more ranks than cores, unless it is told otherwise.
set(mpi_environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  # Otherwise mpirun lingers for seconds after a status that is not 0.
  OMPI_MCA_odls_base_sigkill_timeout=0
  # Shared memory only. Looking for networks takes time, and Open MPI 5 may warn of them.
  OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader
  # Each start would pay for hwloc's search for graphics cards.
  HWLOC_PLUGINS_BLACKLIST=hwloc_gl,hwloc_opencl,hwloc_pci
  # Tests run side by side.
  OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_hwloc_default_binding_policy=none)

add_library(test_main STATIC main.cc)
target_link_libraries(test_main PUBLIC emapr_base GTest::gtest)
target_include_directories(test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_main PUBLIC EMAPR_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# All that the tests unit.* need.
add_custom_target(unit_tests)

# Runs the target test_<folder> on each of the given numbers of ranks.
function(emapr_test_on_ranks folder)
  add_dependencies(unit_tests test_${folder})
  foreach(ranks ${ARGN})
    # These take long, and the same tests at low orders cover what the ranks exchange.
    set(filter "*")
    if(ranks GREATER 1)
      set(filter "-High/SpatialOrder.*:High/CurvedCells.*")
    endif()
    add_test(NAME unit.${folder}.${ranks}
      COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:test_${folder}> --gtest_filter=${filter})
    set_tests_properties(unit.${folder}.${ranks} PROPERTIES
      ENVIRONMENT "${mpi_environment}" PROCESSORS ${ranks} TIMEOUT 300)
  endforeach()
endfunction()

# The unit tests of one folder.
function(emapr_unit_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cc)
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE emapr_study test_main)
  emapr_test_on_ranks(${folder} ${ARGN})
endfunction()

emapr_unit_tests(base 1 3)
# Apart from the macro EMAPR_CHECKS, so that a test fails if the option does not define that.
target_compile_definitions(test_base PRIVATE EMAPR_EXPECTS_CHECKS=$<BOOL:${EMAPR_CHECKS}>)
emapr_unit_tests(algebra 1 3)
emapr_unit_tests(input 1)
emapr_unit_tests(mesh 1 3)
emapr_unit_tests(element 1)
emapr_unit_tests(space 1 3)
emapr_unit_tests(checkpoint 1 3)
emapr_unit_tests(forms 1 3)
emapr_unit_tests(solver 1 3)
emapr_unit_tests(time 1)
emapr_unit_tests(output 1)
# Properties of whole runs, read from their statistics.
emapr_unit_tests(statistics 1 3)
emapr_unit_tests(analysis 1 3)
emapr_unit_tests(simulation 1 3)
emapr_unit_tests(study 1 3)

set(install_environment PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support EMAPR_BUILD_DIR=${PROJECT_BINARY_DIR}
  CMAKE=${CMAKE_COMMAND} CMAKE_GENERATOR=${CMAKE_GENERATOR} CXX=${CMAKE_CXX_COMPILER} MPIEXEC=${MPIEXEC_EXECUTABLE})
add_subdirectory(library)
add_subdirectory(python)
add_subdirectory(packaging)
add_subdirectory(regression)
add_subdirectory(command)
add_subdirectory(fuzz)
add_test(NAME manual.key_reference
  COMMAND ${Python3_EXECUTABLE} ${PROJECT_SOURCE_DIR}/tools/key-reference --check $<TARGET_FILE:emapr>)
set_tests_properties(manual.key_reference PROPERTIES ENVIRONMENT "${mpi_environment}")
foreach(name manual.cases manual.links manual.man_pages manual.messages layout.includes)
  string(REGEX REPLACE "^.*[.]" "manual/test_" script ${name})
  add_test(NAME ${name} COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script}.py --verbose)
  set_tests_properties(${name} PROPERTIES TIMEOUT 120 ENVIRONMENT "${mpi_environment};EMAPR=$<TARGET_FILE:emapr>")
endforeach()
add_test(NAME study.paper
  COMMAND ${Python3_EXECUTABLE} ${PROJECT_SOURCE_DIR}/benchmarks/paper --reduced --jobs 2 --program $<TARGET_FILE:emapr>
          --output ${CMAKE_CURRENT_BINARY_DIR}/paper)
set_tests_properties(study.paper PROPERTIES ENVIRONMENT "${mpi_environment}" PROCESSORS 2 TIMEOUT 600)
add_test(NAME study.validation
  COMMAND ${Python3_EXECUTABLE} ${PROJECT_SOURCE_DIR}/benchmarks/validation --coarse --jobs 2
          --program $<TARGET_FILE:emapr> --output ${CMAKE_CURRENT_BINARY_DIR}/validation)
set_tests_properties(study.validation PROPERTIES ENVIRONMENT "${mpi_environment}" PROCESSORS 2 TIMEOUT 600)
