/* The exported copy of each inline function of the public headers. */
#define TL_EXPORT_INLINE
#include <treelab/lesson.h>
#include <treelab/treelab.h>
