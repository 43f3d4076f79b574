/* From a script to the bytes that it changes in the documents' texts. */
#ifndef TREELAB_CORE_FORMATS_UNIFIED_CHANGES_H
#define TREELAB_CORE_FORMATS_UNIFIED_CHANGES_H

#include "core/formats/unified/listing.h"

/* False when memory runs out. Free the listing either way. */
bool tl_changes_list(const tl_diff *diff, tl_listing *listing);

#endif
