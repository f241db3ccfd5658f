# The module as it is in the build folder. Each test_NAME.py is one test.
set(python_environment ${mpi_environment} PYTHONPATH=${PROJECT_BINARY_DIR}/python MPLBACKEND=agg OPENBLAS_NUM_THREADS=1
  EMAPR=$<TARGET_FILE:emapr> MPIEXEC=${MPIEXEC_EXECUTABLE})
set(pytest ${Python3_EXECUTABLE} -B -m pytest -p no:cacheprovider -W error::UserWarning)
file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  string(REGEX REPLACE "^test_" "python." name ${name})
  add_test(NAME ${name} COMMAND ${pytest} ${script})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300 ENVIRONMENT "${python_environment}")
endforeach()
