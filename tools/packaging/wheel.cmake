# The component 'wheel', for pip. A wheel holds no links, and its data go into the prefix of the environment.

set_property(TARGET emapr_library PROPERTY VERSION)
set_property(TARGET emapr_library PROPERTY SOVERSION)
set_target_properties(emapr_python PROPERTIES INSTALL_RPATH $ORIGIN)
install(TARGETS emapr_python emapr_library DESTINATION emapr COMPONENT wheel)
install(TARGETS emapr DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT wheel)

install(TARGETS emapr-mesher DESTINATION ${SKBUILD_DATA_DIR}/${helpers} COMPONENT wheel)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/python/emapr-converter DESTINATION ${SKBUILD_DATA_DIR}/${helpers}
  COMPONENT wheel)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/tools/emapr_convert DESTINATION ${SKBUILD_DATA_DIR}/${helpers} COMPONENT wheel
  PATTERN __pycache__ EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/prm DESTINATION ${SKBUILD_DATA_DIR}/${data} COMPONENT wheel
  PATTERN output EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/doc/python DESTINATION ${SKBUILD_DATA_DIR}/${data}/examples COMPONENT wheel)
install(FILES ${man_pages} DESTINATION ${SKBUILD_DATA_DIR}/${CMAKE_INSTALL_MANDIR}/man1 COMPONENT wheel)
