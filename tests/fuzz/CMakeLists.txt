# The parsers under the address and undefined-behaviour sanitizers. ctest feeds them seeded mutations; tools/fuzz builds
# the same targets with libFuzzer.
option(EMAPR_LIBFUZZER "Link the fuzz targets with Clang's libFuzzer" OFF)

add_library(fuzz_flags INTERFACE)
set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
target_compile_definitions(fuzz_flags INTERFACE EMAPR_CHECKS _GLIBCXX_ASSERTIONS)
target_link_libraries(fuzz_flags INTERFACE emapr_base)
if(EMAPR_LIBFUZZER)
  target_compile_options(fuzz_flags INTERFACE ${sanitizers} -fsanitize=fuzzer-no-link -O1 -g1 -ffunction-sections)
  target_link_options(fuzz_flags INTERFACE ${sanitizers} -fsanitize=fuzzer LINKER:--gc-sections)
  add_library(fuzz_driver OBJECT guided_driver.cc)
else()
  # The run is short, so compiling takes most of the time.
  target_compile_options(fuzz_flags INTERFACE ${sanitizers} -O0 -g1 -ffunction-sections)
  target_link_options(fuzz_flags INTERFACE ${sanitizers} LINKER:--gc-sections)
  add_library(fuzz_driver OBJECT seeded_driver.cc)
endif()
target_link_libraries(fuzz_driver PRIVATE emapr_base)

file(GLOB_RECURSE input_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/source/input/*.cc)
add_library(fuzz_input STATIC ${input_sources})
target_link_libraries(fuzz_input PUBLIC fuzz_flags)
set_target_properties(fuzz_input PROPERTIES UNITY_BUILD ON)

# The target NAME_fuzz.cc, which ctest gives this many inputs. Further arguments are patterns for the files that it
# needs from source/, beyond base and input.
function(emapr_fuzz_target name inputs)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/source/)
  file(GLOB sources CONFIGURE_DEPENDS ${name}_fuzz.cc ${ARGN})
  add_executable(fuzz_${name} ${sources})
  target_link_libraries(fuzz_${name} PRIVATE fuzz_driver fuzz_input)
  set_target_properties(fuzz_${name} PROPERTIES UNITY_BUILD ON)
  if(NOT EMAPR_LIBFUZZER)
    add_test(NAME fuzz.${name} COMMAND fuzz_${name} ${inputs})
    set_tests_properties(fuzz.${name} PROPERTIES
      TIMEOUT 300 ENVIRONMENT LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/leaks.supp)
  endif()
endfunction()

emapr_fuzz_target(case 1000)
emapr_fuzz_target(table 5000)
emapr_fuzz_target(mesh 5000 mesh/measures.cc mesh/geometry/*.cc mesh/topology/*.cc mesh/building/*.cc
  mesh/formats/formats.cc mesh/formats/*gmsh*.cc mesh/formats/raw_elements.cc mesh/formats/read_freefem.cc
  mesh/formats/read_medit.cc mesh/formats/scanner.cc)
emapr_fuzz_target(checkpoint 5000 checkpoint/file.cc checkpoint/format.cc)
