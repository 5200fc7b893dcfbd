# Each folder here is one addon. docs/addons.md describes io_add_addon.
find_package(PkgConfig REQUIRED)
add_custom_target(addons)

function(io_add_addon name)
  cmake_parse_arguments(PARSE_ARGV 1 addon "" "" "PROTOS;SLOTS;DEPENDS;PACKAGES;SOURCES")
  if(NOT addon_SOURCES)
    file(GLOB addon_SOURCES CONFIGURE_DEPENDS *.cpp)
  endif()

  # The runtime's symbols are left undefined, so that the module serves `io` and `io_static` alike.
  set(target io_addon_${name})
  add_library(${target} SHARED ${addon_SOURCES})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME Io${name} INSTALL_RPATH $ORIGIN
                                             BUILD_WITH_INSTALL_RPATH ON)
  target_compile_definitions(${target} PRIVATE $<TARGET_PROPERTY:io_runtime,INTERFACE_COMPILE_DEFINITIONS>)
  if(addon_PACKAGES)
    pkg_check_modules(${name}_packages REQUIRED IMPORTED_TARGET GLOBAL ${addon_PACKAGES})
    target_link_libraries(${target} PUBLIC PkgConfig::${name}_packages)
  endif()
  foreach(needed ${addon_DEPENDS})
    target_link_libraries(${target} PUBLIC io_addon_${needed})
  endforeach()
  add_custom_target(${name} DEPENDS ${target})
  add_dependencies(addons ${target})
  install(TARGETS ${target} LIBRARY DESTINATION lib/io)

  list(JOIN addon_PROTOS " " protos)
  list(JOIN addon_DEPENDS " " dependencies)
  set_property(GLOBAL APPEND PROPERTY io_addons "{\"${name}\", \"${protos}\", \"${dependencies}\"}")
  foreach(slot ${addon_SLOTS})
    string(REPLACE "." "\", \"" proto_and_name ${slot})
    set_property(GLOBAL APPEND PROPERTY io_added_slots "{\"${name}\", \"${proto_and_name}\"}")
  endforeach()
endfunction()

file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list ${lists})
  get_filename_component(folder ${list} DIRECTORY)
  add_subdirectory(${folder})
endforeach()

# The runtime learns the addons' names from this file.
foreach(table io_addons io_added_slots)
  get_property(rows GLOBAL PROPERTY ${table})
  list(LENGTH rows ${table}_count)
  list(JOIN rows ", " ${table})
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/shipped_addons.inc CONTENT [[
constexpr std::array<ShippedAddon, @io_addons_count@> kAddons{{@io_addons@}};
constexpr std::array<AddedSlot, @io_added_slots_count@> kAddedSlots{{@io_added_slots@}};
]] @ONLY)
