# One static library for each folder and its subfolders, which links only the folders that it may use.
function(emapr_folder folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cc)
  add_library(emapr_${folder} STATIC ${sources})
  list(TRANSFORM ARGN PREPEND emapr_)
  target_link_libraries(emapr_${folder} PUBLIC ${ARGN})
  set_property(GLOBAL APPEND PROPERTY EMAPR_FOLDERS ${folder})
endfunction()

emapr_folder(base dependencies)
emapr_folder(algebra base)
# Anasazi's templates take long to compile, and leave the work on vectors to other files.
set_source_files_properties(algebra/eigensolver.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
emapr_folder(input base)
emapr_folder(mesh input)
emapr_folder(element base)
emapr_folder(space mesh element algebra)
emapr_folder(checkpoint space)
emapr_folder(forms space)
# As one file with the rest, the kernels would keep one compiler busy for minutes while the others wait.
file(GLOB kernels CONFIGURE_DEPENDS forms/kernels/*.cc)
set_source_files_properties(${kernels} PROPERTIES UNITY_GROUP kernels)
file(GLOB others CONFIGURE_DEPENDS forms/*.cc forms/terms/*.cc)
set_source_files_properties(${others} PROPERTIES UNITY_GROUP others)
set_target_properties(emapr_forms PROPERTIES UNITY_BUILD_MODE GROUP)
emapr_folder(solver forms)
emapr_folder(time solver checkpoint)
emapr_folder(statistics time)
emapr_folder(analysis statistics)
emapr_folder(adaptation analysis)
emapr_folder(output adaptation)
emapr_folder(simulation output)
emapr_folder(study simulation)
target_compile_definitions(emapr_base PRIVATE EMAPR_VERSION="${PROJECT_VERSION}")

# The program that runs Gmsh. It has the same place in the build folder as in a prefix.
set(mesher_folder ${CMAKE_INSTALL_LIBEXECDIR}/emapr)
file(GLOB mesher_sources CONFIGURE_DEPENDS mesher/*.cc)
add_executable(emapr-mesher ${mesher_sources})
target_link_libraries(emapr-mesher PRIVATE emapr_dependencies)
if(IS_ABSOLUTE ${mesher_folder})
  file(RELATIVE_PATH mesher_folder ${CMAKE_INSTALL_PREFIX} ${mesher_folder})
endif()
set_target_properties(emapr-mesher PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${mesher_folder})
target_compile_definitions(emapr_mesh PRIVATE EMAPR_MESHER="${mesher_folder}/emapr-mesher")
foreach(component program library)
  install(TARGETS emapr-mesher DESTINATION ${mesher_folder} COMPONENT ${component})
endforeach()

# These have no kernels that -O3 would speed up, and it would lengthen the first build.
foreach(target emapr_mesh emapr_adaptation emapr_study emapr-mesher)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O2>)
endforeach()

# On emapr_mesh, this would hold up the compiling of most folders.
add_dependencies(emapr_simulation emapr-mesher)
add_subdirectory(library)
add_subdirectory(python)

add_executable(emapr main.cc)
target_link_libraries(emapr PRIVATE emapr_study)
set_target_properties(emapr PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
