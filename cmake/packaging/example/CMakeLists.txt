# A project of its own that uses the installed library. scripts/test-packages builds it.
cmake_minimum_required(VERSION 3.20)
project(verdicts LANGUAGES CXX)

# Every later release satisfies this request.
find_package(sate 0.1 REQUIRED)
add_executable(verdicts verdicts.cpp)
target_link_libraries(verdicts PRIVATE sate::sate)
