# The component 'python': the module and the shared library that it loads. Its helpers are those of 'program'.

set(packages lib/python3/dist-packages)
get_filename_component(full_packages ${packages} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH to_library ${full_packages}/emapr ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(emapr_python PROPERTIES INSTALL_RPATH $ORIGIN/${to_library})
install(TARGETS emapr_python DESTINATION ${packages}/emapr COMPONENT python)
install(TARGETS emapr_library LIBRARY COMPONENT python NAMELINK_SKIP)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/source/python/emapr ${PROJECT_SOURCE_DIR}/tools/emapr_plot
  DESTINATION ${packages} COMPONENT python PATTERN __pycache__ EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/doc/python DESTINATION ${data}/examples COMPONENT python)
add_dependencies(programs emapr_python)
