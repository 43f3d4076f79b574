add_library(faulty_plugin MODULE ${CMAKE_CURRENT_LIST_DIR}/faulty.c)
target_include_directories(faulty_plugin PRIVATE ${PROJECT_SOURCE_DIR}/core/include)
set_target_properties(faulty_plugin PROPERTIES PREFIX "")
