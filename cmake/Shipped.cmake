# Copies the files that ship with the command to share/treelab beside it, where files_shipped()
# looks, so that a build folder works without the checkout.
file(GLOB_RECURSE shipped CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} plots/* papers/* datasets/*)
foreach(path IN LISTS shipped)
  configure_file(${path} ${PROJECT_BINARY_DIR}/share/treelab/${path} COPYONLY)
endforeach()
