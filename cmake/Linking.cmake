# Turns the sanitizers on if they are asked for, and sets `static_link_flag` if the program can be static.
set(static_link_flag "")
foreach(solver IN LISTS solver_names)
  list(APPEND solver_libraries ${${solver}_LIBRARY})
  if(NOT ${solver}_LIBRARY MATCHES "\\.a$")
    set(has_shared_solver TRUE)
  endif()
endforeach()

if(SATE_SANITIZE)
  # The check of dynamic types opens a pipe, so it reports a false fault when a batch runs out of descriptors.
  # The other three add a tenth to the time, and find little that AddressSanitizer does not.
  add_compile_options(-fsanitize=address,undefined -fno-sanitize=vptr,null,alignment,object-size
    -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
elseif(SATE_STATIC AND NOT has_shared_solver AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  include(CheckLinkerFlag)
  check_linker_flag(CXX -static SATE_CAN_LINK_STATICALLY)
  # After plain -static, the first exception of a run spends milliseconds on sorting the tables for unwinding.
  # -static-pie has them sorted by the linker, but takes only solvers that were compiled for it.
  check_linker_flag(CXX "-static-pie;-Wl,--whole-archive;${solver_libraries};-Wl,--no-whole-archive"
                    SATE_CAN_LINK_STATIC_PIE)
  if(SATE_CAN_LINK_STATIC_PIE)
    add_compile_options(-fPIE)
    set(static_link_flag -static-pie)
  elseif(SATE_CAN_LINK_STATICALLY)
    set(static_link_flag -static)
  endif()
endif()
