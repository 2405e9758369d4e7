cmake_minimum_required(VERSION 3.20)
project(sate VERSION 0.2.0 DESCRIPTION "A SAT-based model checker for security protocols" LANGUAGES CXX)

option(SATE_TESTS "Build the tests" ON)
option(SATE_WERROR "Treat compiler warnings as errors" OFF)
option(SATE_STATIC "Link the program statically where the system can: it starts faster" ON)
option(SATE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(SATE_FUZZ "Build the libFuzzer target of tests/fuzz/run" OFF)
option(CMAKE_UNITY_BUILD "Compile each folder as one unit" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(SATE_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-Og -g1")
else()
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(EMSCRIPTEN)
  include(cmake/WebAssembly.cmake)
else()
  include(cmake/Dependencies.cmake)
  include(cmake/Linking.cmake)
endif()
include(cmake/Layer.cmake)
include(cmake/Embed.cmake)

sate_layers()
target_link_libraries(sate_model PUBLIC sate::fmt tsl::robin_map)
set_source_files_properties(sate/format.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(sate_frontend PRIVATE taocpp::pegtl)
target_link_libraries(sate_engine PRIVATE sate::solvers)

target_link_libraries(sate_report PRIVATE nlohmann_json::nlohmann_json)
sate_embed_assets(sate_report)
target_compile_definitions(sate_report PUBLIC SATE_VERSION="${PROJECT_VERSION}")
target_link_libraries(sate_server PRIVATE nlohmann_json::nlohmann_json)
sate_embed_version(sate_command)
# Nothing in these is hot, and the JSON library compiles far sooner this way.
foreach(layer IN ITEMS report command server app)
  target_compile_options(sate_${layer} PRIVATE $<$<CONFIG:Release>:-Og>)
endforeach()

if(EMSCRIPTEN)
  sate_web_module()
  return()
endif()

target_link_libraries(sate_host PUBLIC Threads::Threads)
# The check of dynamic types opens a pipe, so it reports a false fault when a batch runs out of descriptors.
target_compile_options(sate_app PRIVATE $<$<BOOL:${SATE_SANITIZE}>:-fno-sanitize=vptr>)

# sate_app is everything of app/ but main(), so that tests can link it.
add_executable(sate app/main.cpp)
sate_warnings(sate)
target_link_libraries(sate PRIVATE sate_app ${static_link_flag})

add_subdirectory(cmake/packaging packaging)

if(SATE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(SATE_FUZZ)
  add_subdirectory(tests/fuzz fuzz)
endif()
