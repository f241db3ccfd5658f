# One test for each NAME.prm. run.py describes the reference values in NAME.json.
file(GLOB cases CONFIGURE_DEPENDS *.prm)
foreach(case ${cases})
  get_filename_component(name ${case} NAME_WLE)
  add_test(NAME regression.${name}
    COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/run.py $<TARGET_FILE:emapr> ${MPIEXEC_EXECUTABLE} ${case})
  set_tests_properties(regression.${name} PROPERTIES ENVIRONMENT "${mpi_environment}" TIMEOUT 300)
endforeach()
