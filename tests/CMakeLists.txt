find_package(Catch2 REQUIRED)

# The reference search does real work, so unlike the rest of the tests it is optimised.
add_library(test_reference STATIC)
sate_sources(test_reference GLOB_RECURSE tests/support/reference)
target_link_libraries(test_reference PUBLIC sate_model)

add_library(test_support STATIC)
sate_sources(test_support GLOB_RECURSE tests/support)
get_target_property(support_sources test_support SOURCES)
list(FILTER support_sources EXCLUDE REGEX "/tests/support/reference/")
set_target_properties(test_support PROPERTIES SOURCES "${support_sources}")
target_link_libraries(test_support PUBLIC Catch2::Catch2 sate_host test_reference)
target_compile_definitions(test_support PUBLIC CATCH_CONFIG_FAST_COMPILE)
target_compile_options(test_support PRIVATE -O0)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(support/program.cpp PROPERTIES COMPILE_DEFINITIONS SATE_PROGRAM="$<TARGET_FILE:sate>")

sate_precompile(test_headers ${CMAKE_CURRENT_SOURCE_DIR}/support/catch.hpp)
target_link_libraries(test_headers PRIVATE Catch2::Catch2)
target_compile_definitions(test_headers PRIVATE CATCH_CONFIG_FAST_COMPILE)
target_compile_options(test_headers PRIVATE -O0)

# Each folder with tests in it is one test program, run from the root of the source tree.
file(GLOB_RECURSE folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(TRANSFORM folders REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
  string(MAKE_C_IDENTIFIER ${folder} suite)
  add_executable(test_${suite})
  sate_sources(test_${suite} GLOB tests/${folder})
  target_link_libraries(test_${suite} PRIVATE test_support)
  target_compile_options(test_${suite} PRIVATE -O0)
  target_precompile_headers(test_${suite} REUSE_FROM test_headers)
  if(suite MATCHES "^(app|docs|report|server)")
    target_link_libraries(test_${suite} PRIVATE sate_app nlohmann_json::nlohmann_json)
    add_dependencies(test_${suite} sate)
  endif()
  add_test(NAME ${suite} COMMAND test_${suite} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${suite} PROPERTIES TIMEOUT 600) # a search that does not end must fail, not hang
endforeach()
target_link_libraries(test_frontend_syntax PRIVATE taocpp::pegtl)

# The long runs of the comparisons in tests/engine.
add_executable(crosscheck EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/bench/crosscheck.cpp)
sate_warnings(crosscheck)
target_compile_options(crosscheck PRIVATE -O0)
target_link_libraries(crosscheck PRIVATE test_support)

# What scripts/verify needs beside the program. It takes only three files from the tests, so as to build soon.
add_executable(ground_task EXCLUDE_FROM_ALL
  ${PROJECT_SOURCE_DIR}/proofs/tie/ground_task.cpp engine/steps/random_tasks.cpp engine/steps/tasks.cpp support/text.cpp)
sate_warnings(ground_task)
target_compile_options(ground_task PRIVATE -O0)
target_link_libraries(ground_task PRIVATE sate_host nlohmann_json::nlohmann_json)
