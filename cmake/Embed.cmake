# Compiles each file of report/pages/assets into `target` as a constant: page.css becomes sate::pages::page_css.
function(sate_embed_assets target)
  file(GLOB assets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/report/pages/assets/*)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${assets})
  set(code "#include \"report/pages/assets.hpp\"\n")
  foreach(asset IN LISTS assets)
    cmake_path(GET asset FILENAME name)
    string(MAKE_C_IDENTIFIER ${name} name)
    file(READ ${asset} text)
    string(APPEND code "const std::string_view sate::pages::${name} = R\"asset(\n${text})asset\";\n")
  endforeach()
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/assets.cpp CONTENT "@code@" @ONLY)
  target_sources(${target} PRIVATE ${PROJECT_BINARY_DIR}/assets.cpp)
endfunction()

# Compiles sate::version into `target`: the release, and in a git checkout the commit too. It has a file of its
# own, so a new commit recompiles nothing else. A tarball that is unpacked in some other checkout has no .git.
function(sate_embed_version target)
  set(version ${PROJECT_VERSION})
  find_package(Git QUIET)
  if(Git_FOUND AND EXISTS ${PROJECT_SOURCE_DIR}/.git)
    execute_process(COMMAND ${GIT_EXECUTABLE} rev-parse --absolute-git-dir --short=12 HEAD
      WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE answer ERROR_QUIET)
    if(answer MATCHES "^(.*)\n([0-9a-f]+)\n$")
      string(APPEND version " (commit ${CMAKE_MATCH_2})")
      file(GLOB moves_of_head ${CMAKE_MATCH_1}/HEAD ${CMAKE_MATCH_1}/logs/HEAD)
      set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${moves_of_head})
    endif()
  endif()
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/version.cpp @ONLY
    CONTENT "namespace sate { extern const char* const version = \"@version@\"; }\n")
  target_sources(${target} PRIVATE ${PROJECT_BINARY_DIR}/version.cpp)
endfunction()
