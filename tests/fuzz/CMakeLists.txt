if(NOT SATE_SANITIZE OR NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "SATE_FUZZ needs Clang and SATE_SANITIZE; tests/fuzz/run sets them")
endif()

add_executable(fuzz_reader reader.cpp)
sate_warnings(fuzz_reader)
target_link_libraries(fuzz_reader PRIVATE sate_frontend -fsanitize=fuzzer)
# A precompiled header must have the options of the units that use it.
foreach(target fuzz_reader sate_frontend sate_model common_headers)
  target_compile_options(${target} PRIVATE -O1 -fsanitize=fuzzer-no-link)
endforeach()
