# Turns the sanitizers on if they are asked for, and sets `static_link_flag` if the program can be static.
set(static_link_flag "")

if(SATE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
elseif(SATE_STATIC AND cadical_LIBRARY MATCHES "\\.a$" AND minisat_LIBRARY MATCHES "\\.a$"
       AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  include(CheckLinkerFlag)
  check_linker_flag(CXX -static SATE_CAN_LINK_STATICALLY)
  if(SATE_CAN_LINK_STATICALLY)
    set(static_link_flag -static)
  endif()
endif()
