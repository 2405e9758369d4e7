function(sate_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers
    $<$<BOOL:${SATE_WERROR}>:-Werror>)
endfunction()

# Makes a target that only precompiles the headers which nearly every unit reads, and any further ones. That
# saves a fifth of the time. It could hide an include that is missing, but `scripts/lint FOLDER` finds those.
function(sate_precompile target)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/${target}.cpp CONTENT "")
  add_library(${target} OBJECT ${PROJECT_BINARY_DIR}/${target}.cpp)
  target_link_libraries(${target} PRIVATE tsl::robin_map)
  sate_warnings(${target}) # -Wpedantic changes a macro, and the header is used only with the same ones
  target_precompile_headers(${target} PRIVATE <algorithm> <atomic> <bitset> <chrono> <deque> <functional> <future>
    <map> <memory> <numeric> <optional> <set> <span> <string> <unordered_map> <variant> <vector>
    <tsl/robin_map.h> <tsl/robin_set.h> ${ARGN})
endfunction()

# Adds the sources of `folder` to `target`; `glob` is GLOB, or GLOB_RECURSE to take its subfolders too. A unity
# build compiles each subfolder as one unit, so file-local names must differ within a subfolder.
function(sate_sources target glob folder)
  file(${glob} sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
  list(REMOVE_ITEM sources ${PROJECT_SOURCE_DIR}/app/main.cpp)
  target_sources(${target} PRIVATE ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH parent)
    cmake_path(RELATIVE_PATH parent BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${parent} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  sate_warnings(${target})
endfunction()

# Makes a static library of each top folder in layers.txt, and links it to the layers that it may include.
# That of engine/ is sate_engine, and so on, but that of sate/ is sate_model.
function(sate_layers)
  set(table ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/layers.txt)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
  file(STRINGS ${table} rows REGEX "^[a-z]+:")
  sate_precompile(common_headers)
  foreach(row IN LISTS rows)
    string(REGEX REPLACE "/[a-z]+" "" row "${row}")
    string(REGEX MATCHALL "[a-z]+" targets "${row}")
    list(GET targets 0 folder)
    list(TRANSFORM targets REPLACE "^sate$" model)
    list(TRANSFORM targets PREPEND sate_)
    list(POP_FRONT targets target)
    add_library(${target} STATIC)
    sate_sources(${target} GLOB_RECURSE ${folder})
    target_precompile_headers(${target} REUSE_FROM common_headers)
    target_link_libraries(${target} PUBLIC ${targets})
  endforeach()
endfunction()
