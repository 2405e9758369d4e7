# What `cmake --install` and CPack give: the program, its manual, the protocols and the library.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

add_executable(write_manual manual.cpp)
sate_warnings(write_manual)
target_link_libraries(write_manual PRIVATE sate_command)
add_custom_command(OUTPUT sate.1 COMMAND write_manual sate.1 DEPENDS write_manual)
add_custom_target(manual ALL DEPENDS sate.1)

# All the layers in one archive. The solvers' own go beside it, so that a user needs no other package.
add_library(sate_archive STATIC
  $<TARGET_OBJECTS:sate_host> $<TARGET_OBJECTS:sate_api> $<TARGET_OBJECTS:sate_frontend> $<TARGET_OBJECTS:sate_engine>
  $<TARGET_OBJECTS:sate_encodings> $<TARGET_OBJECTS:sate_symbolic> $<TARGET_OBJECTS:sate_model>)
set_target_properties(sate_archive PROPERTIES OUTPUT_NAME sate EXPORT_NAME sate)
target_compile_features(sate_archive INTERFACE cxx_std_20)
foreach(solver IN LISTS solver_names)
  if(${solver}_LIBRARY MATCHES "\\.a$")
    file(REAL_PATH ${${solver}_LIBRARY} archive)
    install(FILES ${archive} DESTINATION ${CMAKE_INSTALL_LIBDIR}/sate RENAME lib${solver}.a)
    target_link_libraries(sate_archive INTERFACE
      $<INSTALL_INTERFACE:$<INSTALL_PREFIX>/${CMAKE_INSTALL_LIBDIR}/sate/lib${solver}.a>)
  else()
    target_link_libraries(sate_archive INTERFACE ${${solver}_LIBRARY})
  endif()
endforeach()
target_link_libraries(sate_archive INTERFACE Threads::Threads)

# All that `cmake --install` copies from the build folder, without the tests.
add_custom_target(installable)
add_dependencies(installable sate manual sate_archive)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/sate)
write_basic_package_version_file(sate-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS sate)
install(TARGETS sate_archive EXPORT sate-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT sate-targets NAMESPACE sate:: DESTINATION ${package_folder})
install(FILES sate-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/sate-config-version.cmake DESTINATION ${package_folder})
install(FILES ../../api/sate.hpp ../../sate/stop.hpp ../../sate/diagnostic.hpp
  ../../sate/options.hpp ../../sate/phrase.hpp ../../sate/result.hpp
  DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/sate)

install(FILES ${CMAKE_CURRENT_BINARY_DIR}/sate.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(DIRECTORY ../../protocols DESTINATION ${CMAKE_INSTALL_DATADIR}/sate)
install(DIRECTORY ../../docs TYPE DOC)
install(FILES ../../README.md ../../CONTRIBUTING.md ../../LICENSE ../../NOTICES.md TYPE DOC)

set(CPACK_GENERATOR TGZ DEB)
set(CPACK_PACKAGE_CONTACT "the sate authors")
set(CPACK_PACKAGE_VENDOR "the sate authors")
set(CPACK_PACKAGE_DESCRIPTION
  "sate looks for attacks on protocols written in HLPSL, AVISPA IF, AVISS IF or SATE,
and for plans in SAS+ and DIMSPEC tasks. Every attack and plan is replayed.")
set(CPACK_PACKAGE_FILE_NAME sate-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
if(NOT static_link_flag)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()
include(CPack)
