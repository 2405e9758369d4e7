find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pegtl REQUIRED)
find_package(tsl-robin-map REQUIRED)

# Only fmt's headers are used: sate/format.cpp compiles the library once, so that the binary can be static.
add_library(sate::fmt INTERFACE IMPORTED)
get_target_property(fmt_headers fmt::fmt-header-only INTERFACE_INCLUDE_DIRECTORIES)
target_include_directories(sate::fmt INTERFACE ${fmt_headers})

# Neither solver ships a CMake package.
function(sate_find_solver name header)
  find_path(${name}_HEADERS ${header} REQUIRED)
  find_library(${name}_LIBRARY NAMES lib${name}.a ${name} REQUIRED)
  add_library(sate::${name} UNKNOWN IMPORTED)
  set_target_properties(sate::${name} PROPERTIES
    IMPORTED_LOCATION ${${name}_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${${name}_HEADERS})
endfunction()
sate_find_solver(cadical cadical.hpp)
sate_find_solver(minisat minisat/core/Solver.h)
