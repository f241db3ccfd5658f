# For a package: the program once for each SIMD width, which is a compile-time constant, and a launcher that picks one.
# The loader picks among the libraries by itself, by the level of the processor that their folders name.

set(program_folder ${CMAKE_INSTALL_LIBEXECDIR}/emapr)
emapr_path_from_bin(path_to_programs ${program_folder})
add_executable(emapr_launcher launcher.cc)
target_compile_definitions(emapr_launcher PRIVATE EMAPR_PROGRAMS="${path_to_programs}")
target_compile_options(emapr_launcher PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${EMAPR_WERROR}>:-Werror>)
if(NOT EMAPR_PACKAGE)
  return()
endif()

# These never see the width, as the test layout.includes checks, so all programs share them.
set(shared_folders base input mesh element)

# The launcher asks the processor for exactly these flags.
function(emapr_simd_program name level)
  set(top ${PROJECT_SOURCE_DIR}/source)
  add_executable(emapr-${name} ${top}/main.cc)
  target_compile_options(emapr-${name} PRIVATE ${ARGN})
  get_property(library_sources TARGET emapr_library PROPERTY SOURCES)
  add_library(emapr_library_${name} SHARED ${library_sources})
  foreach(property OUTPUT_NAME VERSION SOVERSION LINK_OPTIONS)
    get_property(value TARGET emapr_library PROPERTY ${property})
    set_property(TARGET emapr_library_${name} PROPERTY ${property} ${value})
  endforeach()
  set_property(TARGET emapr_library_${name} PROPERTY LIBRARY_OUTPUT_DIRECTORY ${level})
  target_compile_options(emapr_library_${name} PRIVATE ${ARGN})
  get_property(folders GLOBAL PROPERTY EMAPR_FOLDERS)
  foreach(folder ${folders})
    set(part emapr_${folder})
    if(NOT folder IN_LIST shared_folders)
      get_property(sources TARGET ${part} PROPERTY SOURCES)
      set(part ${part}_${name})
      add_library(${part} OBJECT ${sources})
      target_link_libraries(${part} PRIVATE emapr_dependencies)
      target_compile_options(${part} PRIVATE ${ARGN})
    endif()
    target_link_libraries(emapr-${name} PRIVATE ${part})
    target_link_libraries(emapr_library_${name} PRIVATE ${part})
  endforeach()
  install(TARGETS emapr_library_${name}
    LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/glibc-hwcaps/${level} COMPONENT python NAMELINK_SKIP)
  install(TARGETS emapr-${name} DESTINATION ${program_folder})
endfunction()

emapr_simd_program(avx2 x86-64-v3 -mavx2 -mfma)
emapr_simd_program(avx512 x86-64-v4 -mavx2 -mfma -mavx512f -mavx512dq -mavx512vl)
install(PROGRAMS $<TARGET_FILE:emapr> DESTINATION ${program_folder} RENAME emapr-sse2)
install(PROGRAMS $<TARGET_FILE:emapr_launcher> TYPE BIN RENAME emapr)
add_custom_target(programs DEPENDS emapr emapr-avx2 emapr-avx512 emapr_launcher emapr_library_avx2
  emapr_library_avx512)
