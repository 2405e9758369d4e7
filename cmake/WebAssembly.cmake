# The libraries and the module of a build with Emscripten, in the place of Dependencies.cmake and Linking.cmake.
# scripts/web puts the libraries' headers and the solvers' sources into SATE_WEB_LIBRARIES.
add_compile_options(-fwasm-exceptions)
add_link_options(-fwasm-exceptions)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

foreach(library IN ITEMS sate::fmt tsl::robin_map taocpp::pegtl nlohmann_json::nlohmann_json)
  add_library(${library} INTERFACE IMPORTED)
  target_include_directories(${library} INTERFACE ${SATE_WEB_LIBRARIES}/include)
endforeach()

file(GLOB cadical_sources ${SATE_WEB_LIBRARIES}/cadical/src/*.cpp)
list(FILTER cadical_sources EXCLUDE REGEX "/(cadical|ccadical|ipasir|mobical)\\.cpp$")
add_library(web_solvers STATIC ${cadical_sources}
  ${SATE_WEB_LIBRARIES}/minisat/minisat/core/Solver.cc ${SATE_WEB_LIBRARIES}/minisat/minisat/utils/System.cc)
target_include_directories(web_solvers SYSTEM PUBLIC
  ${SATE_WEB_LIBRARIES}/cadical/src ${SATE_WEB_LIBRARIES}/minisat ${SATE_WEB_LIBRARIES}/include)
target_compile_definitions(web_solvers PRIVATE NBUILD NUNLOCKED)
target_compile_options(web_solvers PRIVATE -w)
set_target_properties(web_solvers PROPERTIES CXX_STANDARD 11 UNITY_BUILD_BATCH_SIZE 0)
# Each of these has a file-local name that another file has too.
set_source_files_properties(${SATE_WEB_LIBRARIES}/cadical/src/compact.cpp ${SATE_WEB_LIBRARIES}/cadical/src/lookahead.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_library(sate::solvers ALIAS web_solvers)

# bin/module.mjs and bin/module.wasm. Linking above -O1 would run wasm-opt, and the one that comes with
# conda-forge's Emscripten is too old for it.
function(sate_web_module)
  add_executable(module web/module.cpp)
  sate_warnings(module)
  target_link_libraries(module PRIVATE sate_server)
  set_target_properties(module PROPERTIES SUFFIX .mjs)
  target_link_options(module PRIVATE -O1 -g0 -lembind --no-entry -sENVIRONMENT=worker -sFILESYSTEM=0
    -sDYNAMIC_EXECUTION=0 -sASSERTIONS=0 -sINCOMING_MODULE_JS_API=instantiateWasm,locateFile
    -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB -sSTACK_SIZE=4MB -Wl,--stack-first)
endfunction()
