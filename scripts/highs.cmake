# Shortens the build of HiGHS, which highs-sys runs with no options of ours. .cargo/config.toml names this file.
#
# Most of the time goes into reading the same headers for each of 240 files, so the files of a folder are compiled as one.

function(certiopt_shorten_build)
  if(NOT TARGET highs)
    return()
  endif()
  set_target_properties(highs PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP UNITY_BUILD_UNIQUE_ID HIGHS_UNITY_ID)
  get_target_property(sources highs SOURCES)
  get_target_property(home highs SOURCE_DIR)
  list(FILTER sources INCLUDE REGEX "\\.(cc|cpp)$")
  foreach(source IN LISTS sources)
    get_filename_component(folder "${source}" DIRECTORY)
    string(MAKE_C_IDENTIFIER "in_${folder}" group)
    get_filename_component(source "${source}" ABSOLUTE BASE_DIR "${home}")
    set_source_files_properties("${source}" TARGET_DIRECTORY highs PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

cmake_language(DEFER CALL certiopt_shorten_build)
