# One test for each test_NAME.py. They run the program as a user does.
file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  string(REGEX REPLACE "^test_" "command." name ${name})
  add_test(NAME ${name} COMMAND ${Python3_EXECUTABLE} -B ${script} --verbose)
  set_tests_properties(${name} PROPERTIES TIMEOUT 300
    ENVIRONMENT "${mpi_environment};EMAPR=$<TARGET_FILE:emapr>;MPIEXEC=${MPIEXEC_EXECUTABLE}")
endforeach()

# They exit with this status if Python lacks a library.
set_tests_properties(command.averages command.fields command.field_formats command.matrices command.plot
  command.plot_shapes command.plot_stability command.converted_meshes
  PROPERTIES SKIP_RETURN_CODE 77)
