# What cmake --install copies, beside the library. The Debian package holds the components 'program' and 'python'.

set(EMAPR_PYTHON "/usr/bin/python3 -B" CACHE STRING "The interpreter on the first line of the installed Python programs")
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
set(data ${CMAKE_INSTALL_DATADIR}/emapr)

# The path from the installed programs to another installed folder, so that a prefix can move.
function(emapr_path_from_bin result folder)
  get_filename_component(folder ${folder} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
  file(RELATIVE_PATH path ${CMAKE_INSTALL_FULL_BINDIR} ${folder})
  set(${result} ${path} PARENT_SCOPE)
endfunction()

if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  include(simd_programs.cmake)
endif()
if(NOT EMAPR_PACKAGE OR NOT TARGET emapr_launcher)
  add_custom_target(programs DEPENDS emapr)
  install(TARGETS emapr)
endif()

# Installs tools/PROGRAM with the interpreter EMAPR_PYTHON, and tools/PACKAGE beside it.
function(emapr_install_python program package component)
  set(script ${PROJECT_SOURCE_DIR}/tools/${program})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${script})
  file(READ ${script} text)
  string(REPLACE "#!/usr/bin/python3\n" "#!${EMAPR_PYTHON}\n" text "${text}")
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/python/${program} "${text}")
  install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/python/${program} DESTINATION ${data}/python COMPONENT ${component})
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/tools/${package} DESTINATION ${data}/python COMPONENT ${component}
    PATTERN __pycache__ EXCLUDE)
endfunction()

emapr_install_python(emapr-plot emapr_plot program)
# Python follows the link, and so finds the package beside the script.
emapr_path_from_bin(python_folder ${data}/python)
file(CREATE_LINK ${python_folder}/emapr-plot ${CMAKE_CURRENT_BINARY_DIR}/emapr-plot SYMBOLIC)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/emapr-plot TYPE BIN)

# emapr-converter is a link beside emapr-mesher, in the build folder as in a prefix.
get_target_property(built_helpers emapr-mesher RUNTIME_OUTPUT_DIRECTORY)
file(MAKE_DIRECTORY ${built_helpers})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/tools/emapr-converter ${built_helpers}/emapr-converter SYMBOLIC)
file(RELATIVE_PATH helpers ${PROJECT_BINARY_DIR} ${built_helpers})
get_filename_component(full_helpers ${helpers} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH converter ${full_helpers} ${CMAKE_INSTALL_FULL_DATADIR}/emapr/python/emapr-converter)
file(CREATE_LINK ${converter} ${CMAKE_CURRENT_BINARY_DIR}/emapr-converter SYMBOLIC)
foreach(component program library)
  emapr_install_python(emapr-converter emapr_convert ${component})
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/emapr-converter DESTINATION ${helpers} COMPONENT ${component})
endforeach()

install(DIRECTORY ${PROJECT_SOURCE_DIR}/prm DESTINATION ${data} PATTERN output EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/doc TYPE DOC PATTERN *.1 EXCLUDE PATTERN library EXCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/CITATION.cff TYPE DOC)
file(GLOB man_pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/doc/*.1)
install(FILES ${man_pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

if(SKBUILD)
  include(wheel.cmake)
elseif(TARGET emapr_python)
  include(python.cmake)
endif()
if(EMAPR_PACKAGE)
  include(debian.cmake)
endif()
